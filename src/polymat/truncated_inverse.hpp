// Algorithm 4 of the paper, TruncatedInverse.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// The series P^-1, with row i reduced modulo x^orders[i].
// Throws std::invalid_argument unless P is square, P(0) is invertible and there is an order >= 0 for each row.
PolyMatrix truncated_inverse(const PolyMatrix& p, IndexSpan orders);

}  // namespace sage_krylov
