// This is algorithm='polynomial', which is Algorithms 1 and 2 of the paper. As in its Appendix B, both use the same
// basis of a null space.
#pragma once

#include "krylov/krylov.hpp"
#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// The matrix U (xI - A)^-1, written in lowest terms as T^-1 S with the numerator S and the denominator T. So
// S (xI - A) = T U. The matrix T is row reduced, which means that the leading coefficients of its rows form an
// invertible matrix. Each row of S has a lower degree than the same row of T.
struct Fraction {
  PolyMatrix numerator;
  PolyMatrix denominator;
};

// This iterates the vectors, which is faster than the null space that polynomial_basis computes.
Fraction krylov_fraction(ConstView a, ConstView u);
// Algorithm 1, MaxIndices.
Indices max_indices(const Fraction& fraction);
// Algorithm 2, KrylovMatrix.
Matrix krylov_matrix(const Fraction& fraction, IndexSpan counts);
// Returns the maximal Krylov basis, by those two algorithms.
KrylovBasis polynomial_basis(ConstView a, ConstView u);

}  // namespace sage_krylov
