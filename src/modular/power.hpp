// Powers, polynomials and iterates of a square matrix modulo any n.
//
// The theorem of Cayley and Hamilton holds over every such ring, so a power is a polynomial of a degree below the size.
// A negative power of a matrix without an inverse throws as modular::inverse does.
#pragma once

#include "krylov/krylov.hpp"

namespace sage_krylov::modular {

Matrix power(ConstView a, const Exponent& k);
Matrix evaluate(ConstView a, const Polynomial& f);
// Returns V A^k for the rows of V.
Matrix apply_power(ConstView a, const Exponent& k, ConstView vectors);
// Throws std::invalid_argument for an algorithm that divides. Only `naive` and `keller_gehrig` do not.
Matrix krylov_iterates(ConstView a, ConstView u, IndexSpan counts, KrylovAlgorithm algorithm);

// These compute modulo a monic f that is not constant. The second throws SingularMatrix if g has no inverse.
Polynomial product_modulo(const Polynomial& g, const Polynomial& h, const Polynomial& f);
Polynomial power_modulo(const Polynomial& g, const Exponent& k, const Polynomial& f);

}  // namespace sage_krylov::modular
