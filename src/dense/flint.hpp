// Conversion from and to FLINT's nmod_mat.
#pragma once

#include "dense/matrix.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod_mat.h>

namespace sage_krylov {

// Both throw std::invalid_argument if the moduli or the shapes disagree.
Matrix from_flint(const Field& field, const nmod_mat_t a);
void to_flint(nmod_mat_t destination, ConstView a);

// Throws std::invalid_argument unless `field` is GF(p).
void require_modulus(const Field& field, std::uint64_t p);

}  // namespace sage_krylov
