// Kernels that multiply digits in plain C++. With them, the code around the dot product of bytes is tested on
// processors that lack it.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov::testing {

// This has the layout of amx. Like that kernel, it reads whole groups of 16 lanes and 16 rows.
const Kernel& plain_unsigned_digits();
// This has the layout of dotprod.
const Kernel& plain_signed_digits();

}  // namespace sage_krylov::testing
