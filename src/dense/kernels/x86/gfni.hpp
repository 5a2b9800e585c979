// GFNI, on the vectors of the instruction set that is being compiled for.
#pragma once

#include "dense/kernels/affine_scheme.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// In assembly, so that one function serves both lengths.
inline Words affine(Words bytes, Words matrices) {
  Words images;
  asm("vgf2p8affineqb $0, %2, %1, %0" : "=v"(images) : "v"(bytes), "v"(matrices));
  return images;
}

}  // namespace
}  // namespace sage_krylov
