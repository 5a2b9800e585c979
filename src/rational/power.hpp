// Powers and polynomials of a square matrix of rationals.
//
// A power that would not fit in memory throws OutOfMemory long before the memory is used up. A negative power of a
// singular matrix throws SingularMatrix.
#pragma once

#include "polymat/polynomial.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

// `minimal` is the minimal polynomial of `a` if the caller knows it, and else null.
RationalMatrix power(const RationalMatrix& a, const Exponent& k, const RationalPolynomial* minimal = nullptr);
RationalMatrix evaluate(const RationalMatrix& a, const RationalPolynomial& f);
// Returns V A^k. It can be small even if A^k is not.
RationalMatrix apply_power(const RationalMatrix& a, const Exponent& k, const RationalMatrix& vectors);

// Returns g^k modulo f. The caller is going to make `entries` numbers of the size of its coefficients.
RationalPolynomial power_modulo(const RationalPolynomial& g, const Exponent& k, const RationalPolynomial& f,
                                double entries = 0);

}  // namespace sage_krylov
