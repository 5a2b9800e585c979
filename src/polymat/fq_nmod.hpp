// Conversion from and to FLINT's matrices and polynomials over GF(p^k), for p below 2^64.
#pragma once

#include "polymat/polynomial.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mat.h>
#include <flint/fq_nmod_poly.h>

namespace sage_krylov {

// Returns the field of that context, whose degree may also be 1.
std::shared_ptr<const Field> field_of(const fq_nmod_ctx_t context);

// These throw std::invalid_argument if the context is not that of the field, or if the shapes disagree.
Matrix from_flint(const Field& field, const fq_nmod_mat_t a, const fq_nmod_ctx_t context);
Polynomial from_flint(const Field& field, const fq_nmod_poly_t f, const fq_nmod_ctx_t context);
void to_flint(fq_nmod_mat_t destination, ConstView a, const fq_nmod_ctx_t context);
void to_flint(fq_nmod_poly_t destination, const Polynomial& f, const fq_nmod_ctx_t context);

}  // namespace sage_krylov
