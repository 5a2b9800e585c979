// The methods of the product over GF(p^k). storage/planes.hpp defines planes. The field must outlive its methods.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

// The first three are for p = 2. This one needs no particular instruction, and adds multiples of rows bit by bit.
std::unique_ptr<ProductMethod> bitwise_product(const Field& field);
// It takes the first of these schemes that serves the field. The result is null if there is none, or no list.
std::unique_ptr<ProductMethod> map_product(const Field& field, const ListOf<MapScheme>* list);
// It multiplies single entries as polynomials. The result is null for k up to 16, or if the kernel has no such loop.
std::unique_ptr<ProductMethod> carryless_product(const Field& field, const Kernel& kernel);
// It multiplies each plane of one factor by each plane of the other, which takes k^2 products over GF(p).
std::unique_ptr<ProductMethod> schoolbook_product(const Field& field);
// It takes only as many products over GF(p) as product_formula.hpp needs. The result is null if k is so large that the
// formula would take long to find.
std::unique_ptr<ProductMethod> evaluation_product(const Field& field);

}  // namespace sage_krylov
