// Which instruction sets this process may use.
#pragma once

namespace sage_krylov {

bool has_avx2();
bool has_avx512_vnni();
// Asks the operating system for the tile registers on the first call; false if it refuses.
bool has_amx();

}  // namespace sage_krylov
