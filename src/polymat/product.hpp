// The product of polynomial matrices.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// a b, by the cheapest of the routes below. Rows of very different degrees cost their own lengths, in either factor.
PolyMatrix product(const PolyMatrix& a, const PolyMatrix& b);

// One dense product of a block Hankel matrix for every `piece` coefficients of b.
PolyMatrix product_by_convolution(const PolyMatrix& a, const PolyMatrix& b, Index piece);
// Evaluation and interpolation on pieces of `piece` >= 2 coefficients. The field needs 2 piece - 1 elements.
PolyMatrix product_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index piece);
// Three products of halves, the low ones of length `half`.
PolyMatrix product_by_karatsuba(const PolyMatrix& a, const PolyMatrix& b, Index half);
// FLINT's product, or NTL's products of the entries where FLINT does not serve the field.
PolyMatrix product_by_library(const PolyMatrix& a, const PolyMatrix& b);

// Zero, with the room that a b needs.
PolyMatrix room_for_product(const PolyMatrix& a, const PolyMatrix& b);
// Adds x^shift times `terms` to row i of `c`. Terms for which there is no room must be zero.
void add_terms(PolyMatrix& c, Index i, Index shift, ConstView terms);

}  // namespace sage_krylov
