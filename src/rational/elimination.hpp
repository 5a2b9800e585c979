// Gaussian elimination over the rationals. The results are lifted, and are checked by a product.
#pragma once

#include <optional>

#include "rational/numbers/rational_matrix.hpp"

namespace sage_krylov {

// The positions of the rows that are independent of those before them.
Indices row_rank_profile(const RationalMatrix& a);
// A basis of the vectors v with v a = 0. Each consists of coprime integers.
RationalMatrix left_kernel(const RationalMatrix& a);
// A matrix X with X a = b, if there is one.
std::optional<RationalMatrix> solve_left(const RationalMatrix& a, const RationalMatrix& b);
// Both throw SingularMatrix if the square matrix has no inverse.
void require_invertible(const RationalMatrix& a);
RationalMatrix inverse(const RationalMatrix& a);

}  // namespace sage_krylov
