// This is algorithm='keller_gehrig'. Each step doubles the length of the chains and squares A, so it takes O(log n)
// products.
#pragma once

#include <limits>

#include "krylov/krylov.hpp"

namespace sage_krylov {

constexpr Index no_limit = std::numeric_limits<Index>::max();

// Doubles the chains until they are finished or have `limit` vectors, where `limit` is a power of two. The rows of the
// result are independent. A chain that stays below the limit is at least as long as it is in the maximal Krylov basis.
// So if all chains stay below it, the result is that basis. With a shift, the result is that of shifted_krylov_basis.
KrylovBasis keller_gehrig_basis(ConstView a, ConstView u, Index limit = no_limit, IndexSpan shift = {});

// Returns the Krylov matrix for the given counts. The rows after the first `limit` of each chain may be left undefined.
Matrix keller_gehrig_iterates(ConstView a, ConstView u, IndexSpan counts, Index limit);

// Cuts each chain at its first vector that depends on earlier vectors. Without a shift, the vectors are taken one chain
// after another. With a shift, they are taken in the order that shifted_krylov_basis describes.
KrylovBasis independent_prefixes(ConstView rows, IndexSpan lengths, IndexSpan shift = {});

}  // namespace sage_krylov
