// The kernel in plain C++. The other kernels are tested against it, and it is the only one for processors besides x86.
#include "dense/products/kernels/residue_loops.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

using Digit [[gnu::may_alias]] = std::int16_t;

// The innermost loop is written so that a compiler can vectorise it.
template <bool OneRow>
void multiply(const TileProduct& tile) {
  for (std::ptrdiff_t i = 0; i < tile.rows; ++i) {
    std::int32_t sums[tile_size] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (std::ptrdiff_t q = 0; q < tile.pairs; ++q) {
      const auto* left =
          reinterpret_cast<const Digit*>(tile.left + (OneRow ? 0 : i * tile.stride) + q * tile.left_step);
      const auto* right =
          reinterpret_cast<const Digit*>(tile.right + (OneRow ? i * tile.stride : 0) + q * tile.right_step);
      for (std::ptrdiff_t k = 0; k < tile.lanes; ++k, left += 2, right += 2 * tile_size) {
        for (std::ptrdiff_t j = 0; j < tile_size; ++j) sums[j] += left[0] * right[2 * j] + left[1] * right[2 * j + 1];
      }
    }
    for (std::ptrdiff_t j = 0; j < tile_size; ++j) tile.sums[i * tile_size + j] = sums[j];
  }
}

}  // namespace

constinit const Kernel portable_kernel{"portable",     2,       1,       costs::portable_speed, multiply<false>,
                                       multiply<true>, nullptr, nullptr, entry_loops<2>,        &residue_loops};

}  // namespace sage_krylov
