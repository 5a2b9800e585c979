// Which instruction sets this process may use, and how fast it can read memory.
#pragma once

#include "runtime/features.hpp"

namespace sage_krylov {

// What the processor and the operating system support. This does not ask for the permission to use AMX.
Features processor_features();
// Asks the operating system for AMX's tile registers, and returns whether it agrees. From then on every signal
// stack of the process must have room for those registers.
bool ask_for_amx();
// The size of the second-level cache on Intel's processors, which read much more slowly from the third level. It is
// infinite on other processors. AMD's read from their third level about twice as fast.
double fast_cache_bytes();
// The size of the largest cache, or a typical size if the system does not tell it.
double last_cache_bytes();

}  // namespace sage_krylov
