// The first step of algorithm='polynomial'. fraction.hpp has the other steps.
#pragma once

#include "krylov/fraction.hpp"

namespace sage_krylov {

// Returns a fraction like krylov_fraction, but finds it as the paper does, from the null space of a pencil.
Fraction pencil_fraction(ConstView a, ConstView u);

}  // namespace sage_krylov
