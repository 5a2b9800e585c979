// With -Db_pch=true, these standard headers are compiled once for all files. That shortens the builds of CI.
// It is off by default, because it would hide a missing #include.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <thread>
#include <vector>
