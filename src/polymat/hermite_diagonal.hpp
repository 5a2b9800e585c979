// Row operations bring a nonsingular T to a lower triangular form, whose monic diagonal depends on T alone.
// The algorithm is that of Labahn, Neiger and Zhou, "Fast, deterministic computation of the Hermite normal form
// and determinant of a polynomial matrix".
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Throws std::invalid_argument if T is not square or is singular.
Polynomials hermite_diagonal(const PolyMatrix& t);

}  // namespace sage_krylov
