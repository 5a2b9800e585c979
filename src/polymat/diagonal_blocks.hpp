// Row operations bring a square matrix of polynomials into a lower triangular shape with square blocks. This finds the
// blocks on the diagonal, by the method of Labahn, Neiger and Zhou that hermite_diagonal.hpp cites.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// A block is either constant or has at most `size` rows. If the result is false, then T is singular and some blocks are
// missing. Otherwise T is singular exactly if a block is.
bool append_diagonal_blocks(std::vector<PolyMatrix>& blocks, const PolyMatrix& t, Index size);

}  // namespace sage_krylov
