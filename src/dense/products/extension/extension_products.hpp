// The methods of the product over GF(p^k). storage/planes.hpp defines planes. The field must outlive its methods.
#pragma once

#include "dense/products/method.hpp"

namespace sage_krylov {

// For p = 2 only. It adds multiples of rows in place, which is fastest for small or thin matrices.
std::unique_ptr<ProductMethod> carryless_product(const Field& field);
// It multiplies each plane of one factor by each plane of the other, which takes k^2 products over GF(p).
std::unique_ptr<ProductMethod> schoolbook_product(const Field& field);
// It takes only as many products over GF(p) as product_formula.hpp needs. The result is null if k is so large that the
// formula would take long to find.
std::unique_ptr<ProductMethod> evaluation_product(const Field& field);

}  // namespace sage_krylov
