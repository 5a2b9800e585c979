// Evaluates a polynomial g at a matrix A without the Frobenius form, if the first chain of a draw nearly spans the
// space, as it does for most matrices.
//
// The matrix g(A) commutes with A, so the images of the few generators of a compression determine it. Those images are
// computed in the triangular form of the draw.
#pragma once

#include "frobenius/draw.hpp"

namespace sage_krylov {

// Returns g(A) in the basis of `form`.
Matrix value_in_form(const ChainForm& form, const Polynomial& g);

bool can_evaluate_directly(const Draw& draw);
Matrix evaluate_directly(const Draw& draw, const Polynomial& g);

}  // namespace sage_krylov
