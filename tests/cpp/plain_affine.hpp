// A kernel that applies matrices of bits in plain C++. With it, the loops for GFNI are tested on processors that lack
// it.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov::testing {

const Kernel& plain_affine();

}  // namespace sage_krylov::testing
