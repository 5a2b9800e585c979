// Row operations can bring a nonsingular matrix T of polynomials into a lower triangular shape, such as its Hermite
// form. The diagonal of the result, made monic, depends on T alone. The algorithm that finds this diagonal is that of
// Labahn, Neiger and Zhou, "Fast, deterministic computation of the Hermite normal form and determinant of a polynomial
// matrix".
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Throws std::invalid_argument if T is not square or is singular.
Polynomials hermite_diagonal(const PolyMatrix& t);

}  // namespace sage_krylov
