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

constexpr Scheme squares = bit_square_scheme<affine>(costs::gfni_bits(vector_bytes));
// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr MapScheme maps[] = {
    map_scheme<AffineUnit<affine>, 8>("matrices of bits", costs::gfni_maps(vector_bytes, 1)),
    map_scheme<AffineUnit<affine>, 16>("matrices of bits", costs::gfni_maps(vector_bytes, 2)),
};
constexpr ListOf<MapScheme> map_list{maps, sizeof maps / sizeof(MapScheme)};
constexpr Routines gfni_routines{.bit_squares = &squares, .affine = &map_list};

}  // namespace
}  // namespace sage_krylov
