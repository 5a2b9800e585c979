// Row and column operations can make a polynomial matrix diagonal, in such a way that each entry of the diagonal
// divides the next. That is its Smith form, and the entries that are not zero are its invariant factors.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// The factors are monic, and there are as many as the rank. The matrix may have any shape.
Polynomials invariant_factors(const PolyMatrix& a);

}  // namespace sage_krylov
