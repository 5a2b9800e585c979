// The characteristic polynomial modulo any n, in O(n^3) operations on rows.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov::modular {

// The rows that are already zero to the right of their entry above the diagonal take almost no time.
Polynomial by_hessenberg_form(Matrix a);

}  // namespace sage_krylov::modular
