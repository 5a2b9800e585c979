// A slice of a product consists of its terms between two degrees. It is called a short product if it starts at degree
// 0, and a middle product otherwise. Some methods compute a slice faster than the whole product.
#pragma once

#include "polymat/product.hpp"

namespace sage_krylov {

// These return slice(product(a, b), low, high).
PolyMatrix product_slice(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high);
PolyMatrix product_slice(const PolyMatrix& a, const PolyMatrix& b, Index low, Index high);

// The number of coefficients for which each row of a b needs room.
Indices product_lengths(const PolyMatrix& a, const PolyMatrix& b);

// The shape of a product of an m x k by a k x n matrix. The lengths are the typical numbers of coefficients in a row of
// each factor and of the slice.
struct SliceShape {
  const Field& field;
  Index m, k, n, a_length, b_length, c_length;
  Index low = 0;  // the degree at which the slice starts
};

// Estimates the processor cycles of product_slice.
double slice_cycles(const SliceShape& shape);

// In the methods below, neither factor is zero, and no row of the slice reaches beyond the end of the product.
// This is product_by_evaluation, but it does not interpolate a coefficient if the slice has no use for it.
PolyMatrix slice_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index piece);
// Cuts b and the slice into pieces of `piece` >= 2 coefficients, and applies the transpose of evaluation and
// interpolation. It needs the same of the field.
PolyMatrix slice_by_windows(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index piece);
// Kronecker's substitution, over GF(p^k) with the generator t. Replacing x by y^(2k - 1) and t by y gives polynomials
// over GF(p), and in their product no two terms of the original one get mixed.
PolyMatrix slice_by_substitution(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high);

}  // namespace sage_krylov
