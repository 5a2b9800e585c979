// What the caller of a function for sparse matrices may choose.
#pragma once

#include <cstdint>

namespace sage_krylov {

enum class SparseAlgorithm : std::uint8_t {
  fastest,    // sparse elimination, and then whichever of the other two is estimated to be faster for each block
  wiedemann,  // block Wiedemann, on the blocks that can be found without creating an entry
  dense       // the functions for dense matrices, on a copy
};

struct SparseOptions {
  SparseAlgorithm algorithm = SparseAlgorithm::fastest;
  // If this is false, a rank or an invariant factor may be wrong, with a probability below 2^-64.
  bool proof = true;
};

}  // namespace sage_krylov
