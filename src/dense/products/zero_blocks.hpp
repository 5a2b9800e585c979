// A product whose right factor may have large blocks of zeros, as an identity or a triangular matrix has.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// Does what `multiply` does. In each strip of columns of b, it leaves out the zero rows at the top and at the bottom.
void multiply_skipping_zeros(View c, ConstView a, ConstView b, Update update);
// The share of the entries of b that it does not leave out.
double needed_share(ConstView b);

}  // namespace sage_krylov
