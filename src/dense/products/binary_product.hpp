// The product over GF(2). M4RI multiplies large matrices. Small ones are multiplied in place, which saves the copies.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// Computes c += a b. The shapes must agree, and no dimension may be 0.
void add_binary_product(View c, ConstView a, ConstView b);

}  // namespace sage_krylov
