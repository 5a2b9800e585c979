// algorithm='polynomial': Algorithms 1 and 2 of the paper, from one kernel basis as in its Appendix B.
#pragma once

#include "krylov/krylov.hpp"
#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// U (xI - A)^-1 = T^-1 S, in lowest terms: S (xI - A) = T U, and T is row reduced.
// Each row of S has a lower degree than the same row of T.
struct Fraction {
  PolyMatrix numerator;
  PolyMatrix denominator;
};

Fraction krylov_fraction(ConstView a, ConstView u);
// Algorithm 1, MaxIndices.
Indices max_indices(const Fraction& fraction);
// Algorithm 2, KrylovMatrix.
Matrix krylov_matrix(const Fraction& fraction, IndexSpan counts);
// Both.
KrylovBasis polynomial_basis(ConstView a, ConstView u);

}  // namespace sage_krylov
