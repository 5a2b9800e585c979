// algorithm='hybrid': Algorithm 3 of the paper, MaxKrylovBasis, and its version for given counts.
// Keller-Gehrig's doubling runs until few chains are left, and the polynomial route finishes those.
#pragma once

#include "krylov/krylov.hpp"

namespace sage_krylov {

KrylovBasis hybrid_basis(ConstView a, ConstView u);
Matrix hybrid_iterates(ConstView a, ConstView u, IndexSpan counts);

}  // namespace sage_krylov
