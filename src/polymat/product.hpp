// The product of polynomial matrices.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Returns a b, by the method that is estimated to be fastest. Besides the four below there are fast Fourier transforms,
// so the cost is nearly linear in the degree. A few long rows in either factor do not make the others more expensive.
PolyMatrix product(const PolyMatrix& a, const PolyMatrix& b);

// Cuts b into pieces of `piece` coefficients, and computes all coefficients of a times a piece by one dense product.
PolyMatrix product_by_convolution(const PolyMatrix& a, const PolyMatrix& b, Index piece);
// Cuts both factors into pieces of `piece` >= 2 coefficients, and multiplies those by evaluation and interpolation. The
// field must have 2 piece - 1 elements or more, or be a prime field with at most 7.
PolyMatrix product_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index piece);
// Karatsuba's method. It cuts both factors after `half` coefficients, and takes three products of the parts.
PolyMatrix product_by_karatsuba(const PolyMatrix& a, const PolyMatrix& b, Index half);
// Leaves the product to FLINT or NTL. Neither factor may be zero.
PolyMatrix product_by_library(const PolyMatrix& a, const PolyMatrix& b);

// Returns the zero matrix, with room for the coefficients of a b.
PolyMatrix room_for_product(const PolyMatrix& a, const PolyMatrix& b);
// Adds x^shift times `terms` to row i of `c`. Terms for which there is no room must be zero.
void add_terms(PolyMatrix& c, Index i, Index shift, ConstView terms);

}  // namespace sage_krylov
