// Runs work as a long run to which everything happens that can happen.
#pragma once

#include <map>

#include "harness.hpp"

namespace sage_krylov::testing {

// How often each thing has happened. The kinds of checkpoints and of tasks are counted under their own names.
using Events = std::map<std::string, Index>;

// Starts `work` again and again until it finishes. Each try has another number of workers and of threads, saves at
// random polls, and is interrupted or killed at one of them. Tasks end in any order, and some give wrong results.
void run_roughly(Random& random, Events& events, const std::function<void()>& work);

}  // namespace sage_krylov::testing
