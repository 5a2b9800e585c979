// The irreducible factors of a polynomial.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

// f must be monic, and must have no repeated factor. The factors are monic, and come in no particular order.
Polynomials irreducible_factors(const Polynomial& f);

}  // namespace sage_krylov
