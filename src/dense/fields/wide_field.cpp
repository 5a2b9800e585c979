// The arithmetic of GF(p) for p above 2^64. An entry is an array of words, which GMP calls limbs. Large products use
// digits if the kernel multiplies bytes, and otherwise they use NTL.
#include <NTL/mat_ZZ_p.h>
#include <gmp.h>

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/ntl_numbers.hpp"
#include "dense/products/digit_product.hpp"
#include "dense/products/kernels/select.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

using Limb = mp_limb_t;
using Limbs = std::vector<Limb>;
static_assert(sizeof(Limb) == 8);

class WideField final : public Field, DigitCodec {
 public:
  explicit WideField(std::span<const std::uint64_t> p)
      : Field(p, 8 * std::ssize(p)),
        DigitCodec(kernel_choice().acquire(), ceil_div(modulus_bits(), 8)),
        words_(std::ssize(p)),
        p_(p.begin(), p.end()),
        offset_(words_),
        limit_(words_) {
    std::fill_n(reinterpret_cast<std::uint8_t*>(offset_.data()), right_planes, 0x80);
    std::fill_n(reinterpret_cast<std::uint8_t*>(limit_.data()), right_planes, 0x7f);
  }

  void add(View c, ConstView a) const override { combine(c, a, Update::add); }
  void subtract(View c, ConstView a) const override { combine(c, a, Update::subtract); }

  void scale(View c, ConstView scalar) const override {
    Limbs work = scratch();
    for (Index i = 0; i < c.rows; ++i) {
      for (Index j = 0; j < c.cols; ++j) {
        mpn_mul_n(work.data(), entry(c, i, j), entry(scalar, 0, 0), words_);
        reduce_into(entry(c, i, j), work, 2 * words_, Update::assign);
      }
    }
  }

  void invert(View scalar) const override {
    with_ntl([&] {
      const NTL::ZZ_pPush push(ntl_context(*this));
      NTL::ZZ_p value;
      entry_to_ntl(value, scalar);
      entry_from_ntl(scalar, NTL::inv(value));
    });
  }

  void subtract_outer(View c, ConstView column, ConstView row) const override {
    if (!c.empty()) multiply_classically(c, column, row, Update::subtract);
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (std::min({c.rows, c.cols, a.cols}) < (has_byte_kernel() ? cutoffs.wide_digit_product : cutoffs.ntl_product)) {
      multiply_classically(c, a, b, update);
    } else if (has_byte_kernel()) {
      DigitMultiplier(*this, b).multiply(c, a, update);
    } else {
      multiply_with_ntl(c, a, b, update);
    }
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    if (!has_byte_kernel() || std::min(b.rows, b.cols) < cutoffs.wide_digit_factor) {
      return std::make_unique<PlainMultiplier>(b);
    }
    return std::make_unique<DigitMultiplier>(static_cast<const DigitCodec&>(*this), b);
  }

  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    if (!has_byte_kernel() || std::min({m, k, n}) < cutoffs.wide_digit_product) return classical_cycles(m, k, n);
    return cycles(m, k, n) + classical_cycles(m, 0, n);
  }

  [[nodiscard]] const FieldCutoffs& tuning() const override { return cutoffs.wide; }

 private:
  [[nodiscard]] double classical_cycles(Index m, Index k, Index n) const {
    const Index entry = (k + costs::wide_reduction) * (costs::wide_term + costs::wide_word_product * words_ * words_);
    return static_cast<double>(m) * static_cast<double>(n) * static_cast<double>(entry);
  }
  [[nodiscard]] bool has_byte_kernel() const {
    return kernel.lane_digits == 4 && words_ <= cutoffs.digit_product_words;
  }
  [[nodiscard]] Limb* entry(View a, Index i, Index j) const { return a.row_as<Limb>(i) + j * words_; }
  [[nodiscard]] const Limb* entry(ConstView a, Index i, Index j) const { return a.row_as<Limb>(i) + j * words_; }
  // Makes room for a number of 2 words_ + 1 limbs, followed by room for a product or a quotient.
  [[nodiscard]] Limbs scratch() const { return Limbs(4 * words_ + 4); }

  void update_entry(Limb* c, const Limb* value, Update update) const {
    if (update == Update::assign) {
      std::copy_n(value, words_, c);
    } else if (update == Update::subtract) {
      if (mpn_sub_n(c, c, value, words_) != 0) mpn_add_n(c, c, p_.data(), words_);
    } else if (mpn_add_n(c, c, value, words_) != 0 || mpn_cmp(c, p_.data(), words_) >= 0) {
      mpn_sub_n(c, c, p_.data(), words_);
    }
  }

  void reduce_into(Limb* c, Limbs& work, Index length, Update update) const {
    mpn_tdiv_qr(work.data() + 2 * words_ + 1, work.data(), 0, work.data(), length, p_.data(), words_);
    update_entry(c, work.data(), update);
  }

  void combine(View c, ConstView a, Update update) const {
    for (Index i = 0; i < c.rows; ++i) {
      for (Index j = 0; j < c.cols; ++j) update_entry(entry(c, i, j), entry(a, i, j), update);
    }
  }

  void multiply_classically(View c, ConstView a, ConstView b, Update update) const {
    parallel_ranges(c.rows * c.cols, 1, classical_cycles(c.rows, a.cols, c.cols), [&](Index first, Index count) {
      Limbs work = scratch();
      Limb* term = work.data() + 2 * words_ + 1;
      for (Index position = first; position < first + count; ++position) {
        const Index i = position / c.cols;
        const Index j = position % c.cols;
        std::fill(work.data(), term, 0);
        for (Index k = 0; k < a.cols; ++k) {
          mpn_mul_n(term, entry(a, i, k), entry(b, k, j), words_);
          work[2 * words_] += mpn_add_n(work.data(), work.data(), term, 2 * words_);
        }
        reduce_into(entry(c, i, j), work, 2 * words_ + 1, update);
      }
    });
  }

  static NTL::mat_ZZ_p to_ntl(ConstView a) {
    NTL::mat_ZZ_p result;
    result.SetDims(a.rows, a.cols);
    for (Index i = 0; i < a.rows; ++i) {
      for (Index j = 0; j < a.cols; ++j) entry_to_ntl(result[i][j], a.at(i, j));
    }
    return result;
  }

  void multiply_block(View c, ConstView a, ConstView b) const {
    with_ntl([&] {
      const NTL::ZZ_pPush push(ntl_context(*this));
      const NTL::mat_ZZ_p result = to_ntl(a) * to_ntl(b);
      for (Index i = 0; i < c.rows; ++i) {
        for (Index j = 0; j < c.cols; ++j) entry_from_ntl(c.at(i, j), result[i][j]);
      }
    });
  }

  // NTL cannot be interrupted, so it is given one block at a time.
  void multiply_with_ntl(View c, ConstView a, ConstView b, Update update) const {
    const Index side = std::max(cutoffs.least_ntl_block, cutoffs.ntl_block_words / (words_ + 2));
    const Index col_blocks = ceil_div(c.cols, side);
    parallel_for(ceil_div(c.rows, side) * col_blocks, threads_for(classical_cycles(c.rows, a.cols, c.cols)),
                 [&](Index number) {
                   const Index i = number / col_blocks * side;
                   const Index j = number % col_blocks * side;
                   const View block = c.block(i, j, std::min(side, c.rows - i), std::min(side, c.cols - j));
                   const Matrix part = Matrix::undefined(*this, block.rows, block.cols);
                   require_memory(32 * matrix_bytes(static_cast<double>(side), static_cast<double>(side)));
                   for (Index k = 0; k < a.cols; k += side) {
                     poll();
                     const Index depth = std::min(side, a.cols - k);
                     multiply_block(part, a.block(i, k, block.rows, depth), b.block(k, j, depth, block.cols));
                     combine(block, part, k > 0 && update == Update::assign ? Update::add : update);
                   }
                 });
  }

  void split_left(std::uint32_t* planes, Index step, ConstView row) const override {
    for (Index d = 0; d < left_planes; ++d) {
      auto* plane = reinterpret_cast<std::uint8_t*>(planes + d * step);
      for (Index k = 0; k < row.cols; ++k) plane[k] = row.data[8 * words_ * k + d];
    }
  }

  // Writes each entry x, or else x - p, in signed digits. Signer in entry_loops.hpp explains the method.
  void split_right(std::uint32_t* planes, Index step, ConstView rows) const override {
    Limbs shifted(4 * words_);
    const auto* digits = reinterpret_cast<const std::uint8_t*>(shifted.data());
    for (Index position = 0; position < rows.rows / 4 * tile_size; ++position) {
      for (Index k = 0; k < 4; ++k) {
        const Limb* value = entry(rows, position / tile_size * 4 + k, position % tile_size);
        Limb* x = &shifted[k * words_];
        mpn_add_n(x, value, offset_.data(), words_);
        if (mpn_cmp(value, limit_.data(), words_) > 0) mpn_sub_n(x, x, p_.data(), words_);
      }
      for (Index d = 0; d < right_planes; ++d) {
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
    Limbs work = scratch();
    for (Index i = 0; i < tile.rows; ++i, sums += tile_size) {
      std::fill(parts.begin(), parts.end(), 0);
      for (Index s = 0; s < weights; ++s) {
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
        if (carry < 0) mpn_add_n(&work[words_ + 1], &work[words_ + 1], p_.data(), words_);
        reduce_into(entry(tile, i, j), work, 2 * words_ + 1, update);
      }
    }
  }

  Index words_;
  Limbs p_;
  Limbs offset_;
  Limbs limit_;
};

}  // namespace

std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p) {
  return std::make_shared<WideField>(p);
}

}  // namespace sage_krylov
