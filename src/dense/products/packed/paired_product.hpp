// The product over GF(p) that multiplies whole words, with one multiplication for each pair of terms of a dot product.
//
// Winograd noticed that a0 b0 + a1 b1 = (a0 + b1) (a1 + b0) - a0 a1 - b0 b1. The last two products involve only one of
// the factors, so their sums are computed once for each row and once for each column. Remainders multiply faster than
// this, but small and thin products do not pay for the conversion to them.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

// The entries must take eight bytes, and `prime` must outlive the method. The result is null if p is so large that the
// sums would overflow too soon.
std::unique_ptr<ProductMethod> paired_product(const WordPrime& prime);

}  // namespace sage_krylov
