// Which instruction sets this process may use, and how fast it can read memory.
#pragma once

namespace sage_krylov {

bool has_avx2();
bool has_avx_vnni();
bool has_avx512_vnni();
// The dot-product instructions of ARM.
bool has_dotprod();
// Whether the processor and the operating system support AMX. This does not ask for the permission to use it.
bool has_amx();
// Asks the operating system for AMX's tile registers, and returns whether it agrees. From then on every signal
// stack of the process must have room for those registers.
bool ask_for_amx();
// The size of the second-level cache on Intel's processors, which read much more slowly from the third level. It is
// infinite on other processors. AMD's read from their third level about twice as fast.
double fast_cache_bytes();

}  // namespace sage_krylov
