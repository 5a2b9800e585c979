#include "dense/products/direct/binary_product.hpp"

#include <array>
#include <utility>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/storage/bits.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

constexpr Index most_masked_words = 4;

// If each row of c lies within a few words, it is faster to mask the rows of b than to test the bits of a.
template <Index Count = 1>
void add_masked_words(View c, ConstView a, ConstView b) {
  if constexpr (Count < most_masked_words) {
    if (c.bit + c.cols > 64 * Count) return add_masked_words<Count + 1>(c, a, b);
  }
  for (Index k = 0; k < a.cols; ++k) {
    std::array<std::uint64_t, most_masked_words + 1> term{};
    merge_bits<false>(term.data(), c.bit, b.row_as<std::uint64_t>(k), b.bit, b.cols);
    for (Index i = 0; i < c.rows; ++i) {
      const std::uint64_t mask = -read_bits(a.row_as<std::uint64_t>(i), a.bit + k, 1);
      for (Index w = 0; w < Count; ++w) c.row_as<std::uint64_t>(i)[w] ^= term[w] & mask;
    }
  }
}

constexpr Index strip_words = 2;

// A table holds the sums of each group of `Bits` rows of b, and that many bits of a select one of them. A row of c must
// fit in `Count` words.
template <Index Count, Index Bits>
void add_table_sums(View c, ConstView a, ConstView b) {
  using Row = std::array<std::uint64_t, Count>;
  std::array<std::array<Row, 1U << Bits>, 64 / Bits> tables;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  for (auto& table : tables) table[0] = {};
  for (Index k = 0; k < a.cols; k += 64) {
    const Index depth = std::min<Index>(64, a.cols - k);
    for (Index t = 0; t < depth; ++t) {
      std::array<std::uint64_t, Count + 1> term{};
      merge_bits<false>(term.data(), 0, b.row_as<std::uint64_t>(k + t), b.bit, b.cols);
      auto& table = tables[t / Bits];
      for (Index known = Index{1} << (t % Bits), e = 0; e < known; ++e) {
        for (Index w = 0; w < Count; ++w) table[known + e][w] = table[e][w] ^ term[w];
      }
    }
    for (Index i = 0; i < c.rows; ++i) {
      const std::uint64_t bits = read_bits(a.row_as<std::uint64_t>(i), a.bit + k, depth);
      std::array<std::uint64_t, Count + 1> total{};
#pragma GCC unroll 16
      for (Index t = 0; t < 64 / Bits; ++t) {
        for (Index w = 0; w < Count; ++w) total[w] ^= tables[t][bits >> t * Bits & low_bits(Bits)][w];
      }
      std::uint64_t* to = c.row_as<std::uint64_t>(i);
      if (c.bit == 0 && c.cols > 64 * (Count - 1)) {
        for (Index w = 0; w < Count; ++w) to[w] ^= total[w];
      } else {
        merge_bits<false>(to, c.bit, total.data(), 0, c.cols);
      }
    }
  }
}

}  // namespace

void add_selected_rows(View c, ConstView a, ConstView b) {
  if (c.bit + c.cols <= 64 * most_masked_words) return add_masked_words(c, a, b);
  // Each pair is a row of c and a row of b to add to it. They are collected without a branch for each bit.
  std::array<Swap, 64> pairs;
  Index count = 0;
  const auto flush = [&] {
    for (const auto& [i, k] : std::span(pairs).first(std::exchange(count, 0))) {
      merge_bits<false>(c.row_as<std::uint64_t>(i), c.bit, b.row_as<std::uint64_t>(k), b.bit, c.cols);
    }
  };
  for (Index i = 0; i < c.rows; ++i) {
    for (Index k = 0; k < a.cols; ++k) {
      pairs[count] = {i, k};
      count += static_cast<Index>(read_bits(a.row_as<std::uint64_t>(i), a.bit + k, 1));
      if (count == std::ssize(pairs)) flush();
    }
  }
  flush();
}

void SelectedRows::multiply(View c, ConstView a, ConstView b, Update update) const {
  if (update == Update::assign) set_zero(c);
  parallel_ranges(c.rows, 1, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
    add_selected_rows(c.row_range(first, count), a.row_range(first, count), b);
  });
}

double SelectedRows::prepared_cycles(ProductShape shape) const {
  const double term = shape.n <= 64
                          ? costs::binary_masked_word
                          : costs::binary_selection + costs::binary_selected_bit * static_cast<double>(shape.n);
  return costs::binary_call + static_cast<double>(shape.m) * static_cast<double>(shape.k) * term;
}

void NarrowTables::multiply(View c, ConstView a, ConstView b, Update update) const {
  if (update == Update::assign) set_zero(c);
  // A prepared factor may meet fewer rows than it was chosen for.
  if (c.rows < dense_cutoffs.narrow_table_rows) return add_selected_rows(c, a, b);
  parallel_ranges(c.rows, 64, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
    for (Index j = 0; j < c.cols; j += 64 * strip_words) {
      const Index width = std::min(64 * strip_words, c.cols - j);
      const bool is_tall = count >= dense_cutoffs.tall_table_rows;
      const auto add_sums = width <= 64 ? (is_tall ? add_table_sums<1, 8> : add_table_sums<1, 4>)
                                        : (is_tall ? add_table_sums<strip_words, 8> : add_table_sums<strip_words, 4>);
      add_sums(c.block(first, j, count, width), a.row_range(first, count), b.col_range(j, width));
    }
  });
}

double NarrowTables::prepared_cycles(ProductShape shape) const {
  const auto rows = static_cast<double>(shape.m);
  const double strip = static_cast<double>(shape.k) * (costs::narrow_table_row + costs::narrow_table_term * rows) +
                       costs::narrow_table_update * rows * static_cast<double>(ceil_div(shape.k, 64));
  return costs::binary_call + static_cast<double>(ceil_div(shape.n, 64 * strip_words)) * strip;
}

}  // namespace sage_krylov
