#include "plain_digits.hpp"

#include "dense/kernels/plane_loops.hpp"
#include "dense/kernels/scheme.hpp"
#include "dense/kernels/select.hpp"
#include "runtime/errors.hpp"

namespace sage_krylov::testing {
namespace {

template <class LeftDigit, Index Side, bool OneRow>
void multiply(const TileProduct& tile) {
  for (Index i = 0; i < (OneRow ? tile.rows : round_up(tile.rows, Side)); ++i) {
    std::int32_t* sums = tile.sums + i * tile_size;
    for (Index j = 0; j < tile_size; ++j) sums[j] = 0;
    for (Index q = 0; q < tile.pairs; ++q) {
      const std::uint32_t* left = tile.left + (OneRow ? 0 : i * tile.stride) + q * tile.left_step;
      const std::uint32_t* right = tile.right + (OneRow ? i * tile.stride : 0) + q * tile.right_step;
      for (Index k = 0; k < round_up(tile.lanes, Side); ++k, right += tile_size) {
        for (unsigned shift = 0; shift < 32; shift += 8) {
          const auto digit = static_cast<LeftDigit>(left[k] >> shift);
          for (Index j = 0; j < tile_size; ++j) sums[j] += digit * static_cast<std::int8_t>(right[j] >> shift);
        }
      }
    }
  }
}

template <class LeftDigit, Index Side>
const Kernel& plain_digits(const char* name) {
  constexpr bool is_signed = std::is_signed_v<LeftDigit>;
  static const DigitLoops digits{is_signed,
                                 Side,
                                 500,
                                 multiply<LeftDigit, Side, false>,
                                 multiply<LeftDigit, Side, true>,
                                 nullptr,
                                 nullptr,
                                 plane_loops<is_signed>};
  static const SchemeList none{nullptr, 0};
  const Kernel& rest = portable_kernel();
  static const Kernel kernel{{&digits, &none, rest.bits, rest.loops, rest.crt}, name};
  return kernel;
}

}  // namespace

const Kernel& plain_unsigned_digits() { return plain_digits<std::uint8_t, 16>("plain unsigned digits"); }
const Kernel& plain_signed_digits() { return plain_digits<std::int8_t, 1>("plain signed digits"); }

}  // namespace sage_krylov::testing
