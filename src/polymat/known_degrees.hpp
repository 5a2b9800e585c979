// Once the degrees of the pivots of a square Popov or Hermite form are known, it is found at the cost of a problem with
// balanced degrees. The method is that of Neiger and Vu, "Computing canonical bases of modules of univariate
// relations".
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Returns the transpose of that form, for a square matrix M that is in Popov form for some other shift.
PolyMatrix basis_with_degrees(const PolyMatrix& popov, IndexSpan degrees);

// The diagonal of the Hermite form of a nonsingular matrix, where that form is upper triangular.
Polynomials upper_hermite_diagonal(const PolyMatrix& m);

}  // namespace sage_krylov
