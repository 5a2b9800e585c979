// The steps of a logarithm modulo a polynomial that need the coefficients of residues. The rest of it factors integers,
// and is in the Python package.
#pragma once

#include "polymat/modulus.hpp"

namespace sage_krylov {

// Multiplies coefficient t of g by the integer part of t / step.
Polynomial weighted(const Polynomial& g, Index step);

// The modulus must be irreducible, so that the residues form a field. Let y generate its subfield of that degree over
// the prime field, and let c lie in that subfield. The result has two rows over the prime field, which express y^degree
// and c in the lower powers of y.
Matrix in_powers_of(const Modulus& modulus, const Polynomial& y, Index degree, const Polynomial& c);

}  // namespace sage_krylov
