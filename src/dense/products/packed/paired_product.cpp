#include "dense/products/packed/paired_product.hpp"

#include <algorithm>
#include <array>

#include "dense/cutoffs.hpp"
#include "dense/kernels/vectors.hpp"
#include "dense/products/packed/packed_product.hpp"

namespace sage_krylov {
namespace {

using Word = std::uint64_t;

// The sums of a row of a panel fill eight registers, which is about as many as x86 has to spare.
constexpr Index panel_cols = 4;
constexpr Index paired_depth = 512;

// A number of three words. It has fewer than 2^10 terms, so its top word is below 2^10.
struct Total {
  void add(__uint128_t term) {
    low += term;
    top += low < term ? 1 : 0;
  }

  __uint128_t low = 0;
  Word top = 0;
};

using Totals = std::array<Total, panel_cols>;

// Clang would add in vector registers, and moving the sums from there to the multiplier would double the time.
Word unvectorised(Word x) {
#ifdef __clang__
  asm volatile("" : "+r"(x));
#endif
  return x;
}

// Adds the products of that many pairs of sums to the totals. Two words can hold `period` such products.
[[gnu::noinline]] void add_pairs(Totals& totals, const Word* a, const Word* b, Index pairs, Index period) {
  for (; pairs > 0; pairs -= period) {
    std::array<__uint128_t, panel_cols> sums{};
    const Word* end = a + 2 * std::min(pairs, period);
    do {
#pragma GCC unroll 4
      for (Index j = 0; j < panel_cols; ++j)
        sums[j] += __uint128_t{unvectorised(a[0] + b[panel_cols + j])} * (a[1] + b[j]);
      a += 2;
      b += 2 * panel_cols;
    } while (a != end);
#pragma GCC unroll 4
    for (Index j = 0; j < panel_cols; ++j) totals[j].add(sums[j]);
  }
}

// A packed row of the left factor is its correction, followed by its entries.
class PairedProduct final : public PackedProduct {
 public:
  PairedProduct(const WordPrime& prime, Index period)
      : PackedProduct(
            {1, panel_cols, 2, paired_depth, costs::tile_left_bytes, costs::tile_most_rows, costs::tile_thread_rows},
            panel_cols * sizeof(Word)),
        prime_(prime),
        top_weight_(redc(__uint128_t{prime.weights[2]} * prime.weights[2], prime)),
        period_(period) {}

  [[nodiscard]] std::string name() const override { return "pairs"; }

  [[nodiscard]] double preparing_cycles(ProductShape shape) const override {
    const double row = costs::packed_line + costs::paired_copy * static_cast<double>(shape.n);
    return costs::packed_call + static_cast<double>(shape.k) * row;
  }

  // The corrections take as long as one more row and one more column.
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const auto depth = static_cast<double>(shape.k);
    const double carries = std::max(1.0, depth / static_cast<double>(2 * period_));
    const double entry = costs::paired_term * depth + costs::paired_carry * carries + costs::word_reduction;
    const auto cols = static_cast<double>(round_up(shape.n, panel_cols) + 1);
    return costs::packed_call + static_cast<double>(shape.m + 1) * cols * entry;
  }

 private:
  // Each word is multiplied by its weight times 2^64, by which Montgomery's reduction divides again. The upper word of
  // the sum is below 3 p, and so is the result of that reduction.
  [[nodiscard]] Word entry_of(const Total& total) const {
    const __uint128_t weighted = __uint128_t{static_cast<Word>(total.low)} * prime_.weights[0] +
                                 (total.low >> 64U) * prime_.weights[2] + __uint128_t{total.top} * top_weight_;
    Word value = redc(weighted, prime_);
    value = std::min(value, value - prime_.p);
    return std::min(value, value - prime_.p);
  }

  // Returns minus the sum of the products of the pairs among `depth` entries, which lie `step` words apart.
  [[nodiscard]] Word correction(const Word* entries, Index step, Index depth) const {
    Total total;
    for (Index k = 1; k < depth; k += 2) total.add(__uint128_t{entries[(k - 1) * step]} * entries[k * step]);
    return prime_.p - entry_of(total);
  }

  [[nodiscard]] Index left_bytes(Index rows, Index depth) const override { return rows * (1 + depth) * sizeof(Word); }

  void pack_left(std::uint8_t* left, ConstView a) const override {
    auto* row = reinterpret_cast<Word*>(left);
    for (Index i = 0; i < a.rows; ++i, row += 1 + a.cols) {
      row[0] = correction(a.row_as<Word>(i), 1, a.cols);
      std::copy_n(a.row_as<Word>(i), a.cols, row + 1);
    }
  }

  void pack_right(const Panels& panels, Index first_row, ConstView rows) const override {
    for (Index first = 0; first < rows.cols; first += panel_cols) {
      Word* to = reinterpret_cast<Word*>(panels.data + first / panel_cols * panels.step) + first_row * panel_cols;
      for (Index i = 0; i < rows.rows; ++i) {
        for (Index j = first; j < first + panel_cols; ++j) *to++ = j < rows.cols ? rows.row_as<Word>(i)[j] : 0;
      }
    }
  }

  // A prepared factor may be used with fewer rows than it has, so its corrections cannot be made when it is packed.
  void multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels, Update update) const override {
    for (Index first = 0; first < c.cols; first += panel_cols) {
      const auto* b = reinterpret_cast<const Word*>(panels.data + first / panel_cols * panels.step);
      const Index width = std::min(panel_cols, c.cols - first);
      std::array<Word, panel_cols> corrections{};
      for (Index j = 0; j < width; ++j) corrections[j] = correction(b + j, panel_cols, depth);

      const auto* row = reinterpret_cast<const Word*>(left);
      for (Index i = 0; i < c.rows; ++i, row += 1 + depth) {
        const Word unpaired = depth % 2 == 1 ? row[depth] : 0;
        Totals totals;
        for (Index j = 0; j < panel_cols; ++j)
          totals[j].low = __uint128_t{unpaired} * b[(depth - 1) * panel_cols + j] + (row[0] + corrections[j]);
        add_pairs(totals, row + 1, b, depth / 2, period_);
        Word* entries = c.row_as<Word>(i) + first;
        for (Index j = 0; j < width; ++j) {
          const Word value = entry_of(totals[j]);
          entries[j] = update == Update::assign ? value
                       : update == Update::add  ? modular_sum(entries[j], value, prime_.p)
                                                : difference(entries[j], value, prime_.p);
        }
      }
    }
  }

  const WordPrime& prime_;
  Word top_weight_;  // 2^192 modulo p
  Index period_;
};

}  // namespace

// A sum of two entries is at most 2 (p - 1).
std::unique_ptr<ProductMethod> paired_product(const WordPrime& prime) {
  const __uint128_t period = ~__uint128_t{0} / 4 / (__uint128_t{prime.p - 1} * (prime.p - 1));
  if (period < static_cast<__uint128_t>(dense_cutoffs.least_paired_period)) return nullptr;
  return std::make_unique<PairedProduct>(prime, static_cast<Index>(std::min<__uint128_t>(period, paired_depth)));
}

}  // namespace sage_krylov
