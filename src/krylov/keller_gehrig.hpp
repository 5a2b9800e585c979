// algorithm='keller_gehrig': the chains double in length while A is squared, in O(log n) products.
#pragma once

#include <limits>

#include "krylov/krylov.hpp"

namespace sage_krylov {

// Doubles until the chains are complete or have `limit` vectors, a power of two. A shorter chain is at least as long
// as its maximal index, and the rows are independent; so if all are shorter, they are the maximal basis.
KrylovBasis keller_gehrig_basis(ConstView a, ConstView u, Index limit = std::numeric_limits<Index>::max());

// The Krylov matrix for the given counts. Only the first `limit` iterates of a chain are sure to be set.
Matrix keller_gehrig_iterates(ConstView a, ConstView u, IndexSpan counts, Index limit);

// Cuts each chain at its first vector that depends on the rows above it.
KrylovBasis independent_prefixes(ConstView rows, IndexSpan lengths);

}  // namespace sage_krylov
