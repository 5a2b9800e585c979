// The Kalman decomposition of the system x' = x A + u B, y = x C^T (section 5.2 of the paper).
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

struct Kalman {
  Matrix basis;  // of the whole space, part after part
  Indices sizes;
};

// Returns a basis in two parts. The first spans the controllable subspace, which is the orbit of the rows of B, and the
// second completes it.
Kalman kalman_decomposition(ConstView a, ConstView b);
// Returns a basis in four parts, whose vectors are controllable and unobservable, only controllable, only unobservable,
// and neither. The unobservable subspace is the largest subspace that A maps into itself and that is orthogonal to the
// rows of C.
Kalman kalman_decomposition(ConstView a, ConstView b, ConstView c);

}  // namespace sage_krylov
