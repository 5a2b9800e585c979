// The product over GF(2): M4RI's for large blocks, and loops that need no copies for the others.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// c += a b, for shapes that agree and are not empty.
void add_binary_product(View c, ConstView a, ConstView b);

}  // namespace sage_krylov
