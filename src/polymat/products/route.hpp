// The choice among the methods that multiply polynomial matrices, by estimates of their times.
#pragma once

#include "polymat/product_slice.hpp"

namespace sage_krylov {

// A method with the value of its parameter.
struct Route {
  double cycles;
  PolyMatrix (*multiply)(const PolyMatrix&, const PolyMatrix&, Index low, IndexSpan high, Index parameter);
  Index parameter;
};

// No row of the left factor is longer than `longest`.
Route best_route(const SliceShape& shape, Index longest);

}  // namespace sage_krylov
