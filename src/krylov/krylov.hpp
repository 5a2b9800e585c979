// The iterates of the rows u1, .., um of U under a square matrix A.
//
// The iterates of a vector u are u, u A, u A^2 and so on, and a chain is a list of the first few of them. For counts
// d1, .., dm, the Krylov matrix has as its rows the chain of d1 iterates of u1, then the chain of d2 iterates of u2,
// and so on. The orbit of U is the space that all the iterates span. The maximal Krylov basis is the basis of the orbit
// in which each chain in turn is as long as it can be. The lengths of its chains are called the indices.
//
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
// Returns another basis of the orbit that consists of chains. Sort all the iterates uj A^t by shift[j] + t, and those
// for which that is equal by j. The basis has each iterate that is independent of those before it in this order. Its
// rows are still listed one chain after another.
KrylovBasis shifted_krylov_basis(ConstView a, ConstView u, IndexSpan shift);
// The monic f of least degree with v f(A) = 0, for one row v.
Polynomial vector_minpoly(ConstView a, ConstView v);

void require_vectors(ConstView a, ConstView u);

}  // namespace sage_krylov
