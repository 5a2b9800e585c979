// The kernel in plain C++: the reference for the others, and the one that runs outside x86.
#include "dense/kernels/entry_loops.hpp"

namespace sage_krylov {
namespace {

std::int32_t low_digit(std::uint32_t lane) { return static_cast<std::int16_t>(lane); }
std::int32_t high_digit(std::uint32_t lane) { return static_cast<std::int16_t>(lane >> 16U); }

void multiply(const TileProduct& tile) {
  for (std::ptrdiff_t i = 0; i < tile.rows; ++i) {
    std::int32_t sums[tile_size] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (std::ptrdiff_t q = 0; q < tile.pairs; ++q) {
      const std::uint32_t* left = tile.left + i * tile.left_stride + q * tile.left_step;
      const std::uint32_t* right = tile.right + q * tile.right_step;
      for (std::ptrdiff_t k = 0; k < tile.lanes; ++k, right += tile_size) {
        for (std::ptrdiff_t j = 0; j < tile_size; ++j) {
          sums[j] += low_digit(left[k]) * low_digit(right[j]) + high_digit(left[k]) * high_digit(right[j]);
        }
      }
    }
    for (std::ptrdiff_t j = 0; j < tile_size; ++j) tile.sums[i * tile_size + j] = sums[j];
  }
}

}  // namespace

constinit const Kernel portable_kernel{"portable", 2, 1, 3, multiply, nullptr, nullptr, entry_loops<2>};

}  // namespace sage_krylov
