// This is algorithm='hybrid', which is Algorithm 3 of the paper, and its version for given counts. Keller-Gehrig's
// doubling runs until few chains are unfinished, and the algorithms of fraction.hpp finish those.
#pragma once

#include "krylov/krylov.hpp"

namespace sage_krylov {

KrylovBasis hybrid_basis(ConstView a, ConstView u);
Matrix hybrid_iterates(ConstView a, ConstView u, IndexSpan counts);

}  // namespace sage_krylov
