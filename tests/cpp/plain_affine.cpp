#include "plain_affine.hpp"

#include "dense/kernels/affine_scheme.hpp"
#include "dense/kernels/select.hpp"

namespace sage_krylov::testing {
namespace {

Words affine(Words bytes, Words matrices) {
  constexpr std::uint64_t lowest_bits = 0x0101010101010101;
  Words images{};
  for (unsigned bit = 0; bit < 8; ++bit) {
    Words shared = bytes & (matrices >> 8 * (7 - bit) & 255U) * lowest_bits;
    for (unsigned half = 4; half > 0; half /= 2) shared ^= shared >> half;
    images |= (shared & lowest_bits) << bit;
  }
  return images;
}

}  // namespace

const Kernel& plain_affine() {
  static const Kernel kernel = [] {
    Kernel made = portable_kernel();
    made.bit_squares = AffineSchemes<affine>::routines.bit_squares;
    made.affine = AffineSchemes<affine>::routines.affine;
    return made;
  }();
  return kernel;
}

}  // namespace sage_krylov::testing
