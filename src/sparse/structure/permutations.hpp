// Permutations, as the lists of the images of 0, 1, 2 and so on.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// A cycle of l elements is a product of l - 1 swaps.
inline bool is_odd(Indices order) {
  bool odd = false;
  for (Index i = 0; i < std::ssize(order); ++i) {
    for (; order[i] != i; odd = !odd) std::swap(order[i], order[order[i]]);
  }
  return odd;
}

}  // namespace sage_krylov
