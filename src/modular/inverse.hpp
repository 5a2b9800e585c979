// Inverses modulo any n.
#pragma once

#include "dense/echelon.hpp"
// Last, for FLINT's macros.
#include "modular/parts.hpp"

namespace sage_krylov::modular {

// If there is none, this throws SingularMatrix, and names the common factor of the determinant and n.
Matrix inverse(ConstView a);

// Returns the inverse modulo a part, from the factorisation of the invertible matrix modulo its base.
Matrix lifted_inverse(const Part& part, ConstView a, const Echelon& factored);

}  // namespace sage_krylov::modular
