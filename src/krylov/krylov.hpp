// Krylov iterates of the rows u1, .., um of U under a square matrix A.
//
// For counts d, the Krylov matrix has the rows u1, u1 A, .., u1 A^(d1 - 1), u2, .. The maximal indices are the
// lexicographically largest d for which these are a basis of the smallest invariant subspace that contains U.
// All functions throw std::invalid_argument if the shapes disagree or a count is negative.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

enum class KrylovAlgorithm : std::uint8_t { fastest, naive, keller_gehrig, polynomial, hybrid, compressed };

struct KrylovBasis {
  Matrix basis;
  Indices indices;
};

KrylovBasis maximal_krylov_basis(ConstView a, ConstView u, KrylovAlgorithm algorithm = KrylovAlgorithm::fastest);
Indices maximal_krylov_indices(ConstView a, ConstView u, KrylovAlgorithm algorithm = KrylovAlgorithm::fastest);
Matrix krylov_iterates(ConstView a, ConstView u, IndexSpan counts,
                       KrylovAlgorithm algorithm = KrylovAlgorithm::fastest);
// The chains that make up the row rank profile of all the iterates, when uj A^t comes before uk A^s for
// (shift[j] + t, j) < (shift[k] + s, k). The result is still laid out chain by chain.
KrylovBasis shifted_krylov_basis(ConstView a, ConstView u, IndexSpan shift);
// The monic f of least degree with v f(A) = 0, for one row v.
Polynomial vector_minpoly(ConstView a, ConstView v);

void require_vectors(ConstView a, ConstView u);

}  // namespace sage_krylov
