// The adapters among which polynomial_library chooses. They are never destroyed, since a thread may still be at work
// when the process ends.
#pragma once

#include "polymat/adapters/library.hpp"

namespace sage_krylov {

// NTL's GF2X, for GF(2).
const PolynomialLibrary& ntl_binary_library();
// FLINT's nmod_poly, for the other primes below 2^64.
const PolynomialLibrary& flint_word_library();
// NTL's zz_pX or ZZ_pX, whichever serves that odd prime. It takes the larger primes, and some of FLINT's work.
const PolynomialLibrary& ntl_odd_library(const Field& field);
// NTL's GF2EX, zz_pEX or ZZ_pEX, whichever serves that extension field.
const PolynomialLibrary& ntl_extension_library(const Field& field);

}  // namespace sage_krylov
