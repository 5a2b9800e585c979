// The digits of entries that fit in a word. The kernel has the loops for them.
#include <array>
#include <bit>
#include <cstring>

#include "dense/cutoffs.hpp"
#include "dense/products/packed/digit_product.hpp"

namespace sage_krylov {
namespace {

class WordDigits final : public DigitProduct {
 public:
  WordDigits(const Kernel& kernel, const WordPrime& prime, Index entry_bytes)
      : DigitProduct(
            *kernel.digits, prime.bytes,
            static_cast<double>(prime.bytes) * (prime.bytes > 4 ? costs::digit_long_fold : costs::digit_short_fold)),
        prime_(prime),
        entry_bytes_(entry_bytes),
        loops_(kernel.digits->planes[std::countr_zero(static_cast<unsigned>(entry_bytes))]),
        rows_(kernel.loops[std::countr_zero(static_cast<unsigned>(entry_bytes))]) {}

 private:
  void split_left(std::uint32_t* planes, Index step, ConstView row) const override {
    loops_.split_left(planes, step, row.data, row.cols, prime_);
  }

  void split_right(std::uint32_t* planes, Index step, ConstView rows) const override {
    loops_.split_right(planes, step, rows.data, rows.stride, rows.rows / lane_digits, prime_);
  }

  void fold(View tile, const std::int32_t* sums, Update update) const override {
    const bool keep = update != Update::assign;
    const int sign = update == Update::subtract ? -1 : 1;
    if (tile.cols == tile_size) return loops_.fold(tile.data, tile.stride, tile.rows, sums, keep, sign, prime_);
    alignas(64) std::array<std::uint8_t, 8 * tile_size * tile_size>
        whole;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const Index stride = tile_size * entry_bytes_;
    loops_.fold(whole.data(), stride, tile.rows, sums, false, 1, prime_);
    for (Index i = 0; i < tile.rows; ++i) {
      if (keep) {
        (sign > 0 ? rows_.add : rows_.subtract)(tile.row_as<char>(i), &whole[i * stride], tile.cols, prime_);
      } else {
        std::memcpy(tile.row_as<char>(i), &whole[i * stride], tile.cols * entry_bytes_);
      }
    }
  }

  const WordPrime& prime_;
  Index entry_bytes_;
  const PlaneLoops& loops_;
  const EntryLoops& rows_;
};

}  // namespace

std::unique_ptr<ProductMethod> word_digit_product(const Kernel& kernel, const WordPrime& prime, Index entry_bytes) {
  return std::make_unique<WordDigits>(kernel, prime, entry_bytes);
}

}  // namespace sage_krylov
