// Iterates of vectors over the rationals, by exact products. Those need no primes and no proof.
#pragma once

#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

// Returns counts[i] iterates of each row i, one chain after another. If `added` is given, it has the shape of the
// result, and each row after the first of its chain is the row before it times A, plus the same row of `added`. That is
// Horner's rule.
RationalMatrix iterate(const ScaledMatrix& a, const RationalMatrix& vectors, IndexSpan counts,
                       const RationalMatrix* added = nullptr);

// Returns V f(A).
RationalMatrix apply(const ScaledMatrix& a, const RationalPolynomial& f, const RationalMatrix& vectors);

// Returns the chains of these lengths, each with its rows in reverse order.
RationalMatrix reversed_chains(const RationalMatrix& chains, IndexSpan lengths);

}  // namespace sage_krylov
