// The Kalman decomposition of the system x' = x A + u B, y = x C^T (section 5.2 of the paper).
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

struct Kalman {
  Matrix basis;  // of the whole space, part after part
  Indices sizes;
};

// Two parts: the controllable subspace, which is the orbit of the rows of B, and a complement.
Kalman kalman_decomposition(ConstView a, ConstView b);
// Four parts: controllable and unobservable, controllable only, unobservable only, neither.
// The unobservable subspace is the largest invariant one that is orthogonal to the rows of C.
Kalman kalman_decomposition(ConstView a, ConstView b, ConstView c);

}  // namespace sage_krylov
