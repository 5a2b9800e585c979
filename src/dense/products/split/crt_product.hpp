// The product by the Chinese remainder theorem, or CRT for short.
//
// It multiplies over GF(p) by way of one product modulo each of several small numbers. The number of those products
// grows in proportion to the length of p, whereas that of a product by digits grows with its square.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

// The entries of the field must take four bytes or more. The result is null if p is so long that the moduli run out.
std::unique_ptr<ProductMethod> crt_product(const Field& field, const Kernel& kernel);

}  // namespace sage_krylov
