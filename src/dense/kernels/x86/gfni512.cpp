// GFNI on vectors of 512 bits.
#include "dense/kernels/x86/gfni.hpp"

namespace sage_krylov {

extern constinit const KernelPart gfni512_part{feature::avx2 | feature::avx512 | feature::gfni,
                                               AffineSchemes<affine>::routines};

}  // namespace sage_krylov
