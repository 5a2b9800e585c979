// The characteristic polynomial, the minimal polynomial and the invariant factors of a square matrix of rationals.
//
// Each is lifted from many primes, and is proved by a bound. `algorithm` names the method modulo each prime.
#pragma once

#include "frobenius/frobenius.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

RationalPolynomial characteristic_polynomial(const RationalMatrix& a);
RationalPolynomial minimal_polynomial(const RationalMatrix& a);
// They are monic, and each divides the next.
RationalPolynomials invariant_factors(const RationalMatrix& a,
                                      FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest);
// The monic f of least degree with v f(A) = 0, for one row v.
RationalPolynomial vector_minpoly(const RationalMatrix& a, const RationalMatrix& v);

}  // namespace sage_krylov
