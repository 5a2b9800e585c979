// Matrices of power series, which are given by their terms below some order.
#pragma once

#include <optional>

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Returns A^-1 modulo x^order, by Newton's method. Throws std::invalid_argument unless A is square and the order is
// positive, and SingularMatrix if A(0) is singular.
PolyMatrix inverse_series(const PolyMatrix& a, Index order);

// Returns B A^-1, with row i reduced modulo x^orders[i]. A(0) must be invertible, and some order must be positive.
PolyMatrix divide_series(const PolyMatrix& b, const PolyMatrix& a, IndexSpan orders);

// Returns a matrix X of a degree below the order with X A = B modulo x^order, if there is one. A may have any shape and
// rank. Throws std::invalid_argument unless A and B have the same number of columns and the order is positive.
std::optional<PolyMatrix> solve_left_series(const PolyMatrix& a, const PolyMatrix& b, Index order);

}  // namespace sage_krylov
