// Solving with the two triangles of an LU factorisation, which share one square matrix.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// L is the lower triangle with the diagonal, on which there is no zero. U is the strict upper triangle with ones
// on the diagonal.
enum class Triangle : bool { lower, unit_upper };
enum class Side : bool { left, right };

// A triangle is cut into blocks of FieldCutoffs::triangular_size rows, and those on its diagonal are inverted. A caller
// that divides by many parts of one triangle can keep the inverses in `blocks`. The present part starts at its row
// `first`.
struct KnownInverses {
  std::vector<Matrix>* blocks = nullptr;
  Index first = 0;
};

// Replaces x by T^-1 x (on the left) or x T^-1 (on the right), for the given triangle T of `lu`.
void divide(View x, ConstView lu, Triangle triangle, Side side, KnownInverses known = {});

}  // namespace sage_krylov
