// The digits of entries that take several words.
#include "dense/cutoffs.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/products/packed/digit_product.hpp"

namespace sage_krylov {
namespace {

class WideDigits final : public DigitProduct {
 public:
  WideDigits(const DigitLoops& loops, const Field& field, double fold_cycles)
      : DigitProduct(loops, ceil_div(field.modulus_bits(), 8), fold_cycles),
        modulus_(field.modulus()),
        words_(modulus_.size),
        offset_(words_),
        limit_(words_) {
    std::fill_n(reinterpret_cast<std::uint8_t*>(offset_.data()), planes_, 0x80);
    std::fill_n(reinterpret_cast<std::uint8_t*>(limit_.data()), planes_, 0x7f);
  }

 private:
  void split_left(std::uint32_t* planes, Index step, ConstView row) const override {
    for (Index d = 0; d < planes_; ++d) {
      auto* plane = reinterpret_cast<std::uint8_t*>(planes + d * step);
      for (Index k = 0; k < row.cols; ++k) plane[k] = row.data[8 * words_ * k + d];
    }
  }

  // Writes each entry x, or else x - p, in signed digits. Signer in plane_loops.hpp explains the method.
  void split_right(std::uint32_t* planes, Index step, ConstView rows) const override {
    Limbs shifted(4 * words_);
    const auto* digits = reinterpret_cast<const std::uint8_t*>(shifted.data());
    for (Index position = 0; position < rows.rows / 4 * tile_size; ++position) {
      for (Index k = 0; k < 4; ++k) {
        const Limb* value = modulus_.entry(rows, position / tile_size * 4 + k, position % tile_size);
        Limb* x = &shifted[k * words_];
        mpn_add_n(x, value, offset_.data(), words_);
        if (mpn_cmp(value, limit_.data(), words_) > 0) mpn_sub_n(x, x, modulus_.p.data(), words_);
      }
      for (Index d = 0; d < planes_; ++d) {
        std::uint32_t lane = 0;
        for (Index k = 0; k < 4; ++k) lane |= std::uint32_t{digits[8 * words_ * k + d]} << (8 * k);
        planes[d * step + position] = lane ^ 0x80808080U;
      }
    }
  }

  // The weighted total of the sums is below 2^(128 words_ + 24) in absolute value. It is built in 2 words_ + 1 limbs,
  // where a negative total appears as its two's complement. Adding p 2^(64 words_ + 64), which is larger, makes such a
  // total positive and does not change it modulo p.
  void fold(View tile, const std::int32_t* sums, Update update) const override {
    const Index halves = 2 * (2 * words_ + 1);
    std::vector<std::int64_t> parts(halves * tile_size);
    Limbs work = modulus_.scratch();
    for (Index i = 0; i < tile.rows; ++i, sums += tile_size) {
      std::fill(parts.begin(), parts.end(), 0);
      for (Index s = 0; s < weights_; ++s) {
        for (Index j = 0; j < tile_size; ++j) {
          parts[s / 4 * tile_size + j] += std::int64_t{sums[s * tile_size * tile_size + j]} << (8 * (s % 4));
        }
      }
      for (Index j = 0; j < tile.cols; ++j) {
        __int128_t carry = 0;
        for (Index w = 0; w <= 2 * words_; ++w) {
          carry += parts[2 * w * tile_size + j] + (__int128_t{parts[(2 * w + 1) * tile_size + j]} << 32);
          work[w] = static_cast<Limb>(carry);
          carry >>= 64;
        }
        if (carry < 0) mpn_add_n(&work[words_ + 1], &work[words_ + 1], modulus_.p.data(), words_);
        modulus_.update_reduced(modulus_.entry(tile, i, j), work, 2 * words_ + 1, update);
      }
    }
  }

  LongModulus modulus_;
  Index words_;
  Limbs offset_;
  Limbs limit_;
};

}  // namespace

std::unique_ptr<ProductMethod> wide_digit_product(const DigitLoops& loops, const Field& field) {
  const Index words = field.entry_words();
  const double fold = costs::digit_long_fold * static_cast<double>(field.entry_bytes()) + costs::wide_reduction(words);
  return std::make_unique<WideDigits>(loops, field, fold);
}

}  // namespace sage_krylov
