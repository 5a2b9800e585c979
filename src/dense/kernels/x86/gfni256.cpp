// GFNI on vectors of 256 bits.
#include "dense/kernels/x86/gfni.hpp"

namespace sage_krylov {

extern constinit const KernelPart gfni256_part{feature::avx2 | feature::gfni, AffineSchemes<affine>::routines};

}  // namespace sage_krylov
