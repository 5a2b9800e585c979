// The limits that Linux's control groups, of version 1 or 2, put on this process. Containers and batch systems set
// them. Groups form a tree, and a limit anywhere between the group of the process and the root applies.
#pragma once

#include <limits>
#include <string>

namespace sage_krylov {

constexpr double unlimited = std::numeric_limits<double>::infinity();

// In both functions, `root` is put before every path, so that a test can supply the files.

// The bytes that the process can still take: the least, over its groups, of the limit less the present usage.
// Cached files do not count as usage, since the system drops them when it needs the room.
double container_free_memory(const std::string& root = "");

// The processor time that the process may take, in cores. It need not be a whole number.
double container_cores(const std::string& root = "");

}  // namespace sage_krylov
