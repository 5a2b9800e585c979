// The functions of krylov/ over the rationals. krylov/krylov.hpp, kalman.hpp and fraction.hpp define their results.
#pragma once

#include "krylov/krylov.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_matrix.hpp"

namespace sage_krylov {

// The algorithm finds the indices modulo one prime, and they are then proved.
Indices maximal_krylov_indices(const RationalMatrix& a, const RationalMatrix& u,
                               KrylovAlgorithm algorithm = KrylovAlgorithm::fastest);
// The default and `naive` take exact products. Any other algorithm runs modulo many primes.
RationalMatrix krylov_iterates(const RationalMatrix& a, const RationalMatrix& u, IndexSpan counts,
                               KrylovAlgorithm algorithm = KrylovAlgorithm::fastest);

struct RationalKalman {
  RationalMatrix basis;
  Indices sizes;
};
// There are two parts if `c` is null, and else four.
RationalKalman kalman_decomposition(const RationalMatrix& a, const RationalMatrix& b, const RationalMatrix* c);

// Row j of the numerator has degrees[j] vectors of coefficients, the constant one first. Row j of the denominator has
// one more. Each matrix lists those vectors for one row after another.
struct RationalFraction {
  RationalMatrix numerator, denominator;
  Indices degrees;
};
RationalFraction krylov_fraction(const RationalMatrix& a, const RationalMatrix& u);

}  // namespace sage_krylov
