// algorithm='keller_gehrig': the chains double in length while A is squared, in O(log n) products.
#pragma once

#include <limits>

#include "krylov/krylov.hpp"

namespace sage_krylov {

constexpr Index no_limit = std::numeric_limits<Index>::max();

// Doubles until the chains are complete or have `limit` vectors, a power of two. A shorter chain is at least as long
// as its maximal index, and the rows are independent; so if all are shorter, they are the maximal basis.
// With a shift, the chains are those of the row rank profile for the order of `independent_prefixes`.
KrylovBasis keller_gehrig_basis(ConstView a, ConstView u, Index limit = no_limit, IndexSpan shift = {});

// The Krylov matrix for the given counts. Only the first `limit` iterates of a chain are sure to be set.
Matrix keller_gehrig_iterates(ConstView a, ConstView u, IndexSpan counts, Index limit);

// Cuts each chain at its first vector that depends on earlier ones. Vectors come chain by chain, or, with a shift,
// by rising shift[j] + t for vector t of chain j, and then by rising j.
KrylovBasis independent_prefixes(ConstView rows, IndexSpan lengths, IndexSpan shift = {});

}  // namespace sage_krylov
