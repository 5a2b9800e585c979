// The functions of canonical/primary.hpp over the rationals. They run that code modulo many primes, and check what is
// lifted from it. The caller factors the invariant factors.
#pragma once

#include "canonical/primary.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

struct RationalPart {
  RationalPolynomial factor;
  Indices exponents;
};

// `basis` is the basis of the Frobenius form of `a`. Each block of the result consists of coprime integers.
RationalMatrix primary_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                             const RationalMatrix& basis, const std::vector<RationalPart>& parts, PrimaryBlock block);

RationalPolynomial nilpotent_part(const RationalPolynomial& minimal_polynomial);

}  // namespace sage_krylov
