// The determinant of a polynomial matrix.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Throws std::invalid_argument unless the matrix is square.
Polynomial determinant(const PolyMatrix& a);

}  // namespace sage_krylov
