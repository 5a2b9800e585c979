// The characteristic polynomial and the determinant of a square matrix modulo any n.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov::modular {

Polynomial characteristic_polynomial(ConstView a);
// The result has the size 1 x 1.
Matrix determinant(ConstView a);

}  // namespace sage_krylov::modular
