#include "dense/products/binary_product.hpp"

#include <m4ri/m4ri.h>

#include <array>
#include <utility>

#include "dense/entries.hpp"
#include "dense/storage/bits.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

class M4riMatrix {
 public:
  M4riMatrix(Index rows, Index cols) : matrix_(mzd_init(static_cast<rci_t>(rows), static_cast<rci_t>(cols))) {}
  explicit M4riMatrix(ConstView a) : M4riMatrix(a.rows, a.cols) {
    for (Index i = 0; i < a.rows; ++i) merge_bits<true>(row(i), 0, a.row_as<std::uint64_t>(i), a.bit, a.cols);
  }
  M4riMatrix(const M4riMatrix&) = delete;
  M4riMatrix& operator=(const M4riMatrix&) = delete;
  ~M4riMatrix() { mzd_free(matrix_); }

  [[nodiscard]] mzd_t* get() const { return matrix_; }
  [[nodiscard]] std::uint64_t* row(Index i) const { return mzd_row(matrix_, static_cast<rci_t>(i)); }

 private:
  mzd_t* matrix_;
};

struct Factors {
  View c;
  ConstView a;
  ConstView b;
};

void add_product_with_m4ri(void* argument) {
  const auto& [c, a, b] = *static_cast<const Factors*>(argument);
  const M4riMatrix result(c.rows, c.cols);
  mzd_addmul(result.get(), M4riMatrix(a).get(), M4riMatrix(b).get(), 0);
  for (Index i = 0; i < c.rows; ++i) merge_bits<false>(c.row_as<std::uint64_t>(i), c.bit, result.row(i), 0, c.cols);
}

// M4RI cannot be interrupted, so it is given one block at a time.
void add_product_by_blocks(View c, ConstView a, ConstView b) {
  const Index side = cutoffs.m4ri_block;
  for (Index i = 0; i < c.rows; i += side) {
    for (Index j = 0; j < c.cols; j += side) {
      const View block = c.block(i, j, std::min(side, c.rows - i), std::min(side, c.cols - j));
      for (Index k = 0; k < a.cols; k += side) {
        const Index depth = std::min(side, a.cols - k);
        Factors factors{block, a.block(i, k, block.rows, depth), b.block(k, j, depth, block.cols)};
        poll();
        require_memory(4 * c.field->matrix_bytes(static_cast<double>(block.rows + depth),
                                                 static_cast<double>(block.cols + depth)));
        current_host().exclusively(add_product_with_m4ri, &factors);
      }
    }
  }
}

// If each row of c lies within one word, it is faster to mask the rows of b than to test the bits of a.
void add_masked_words(View c, ConstView a, ConstView b) {
  for (Index k = 0; k < a.cols; ++k) {
    const std::uint64_t term = read_bits(b.row_as<std::uint64_t>(k), b.bit, b.cols) << c.bit;
    for (Index i = 0; i < c.rows; ++i)
      *c.row_as<std::uint64_t>(i) ^= term & -read_bits(a.row_as<std::uint64_t>(i), a.bit + k, 1);
  }
}

void add_selected_rows(View c, ConstView a, ConstView b) {
  if (c.bit + c.cols <= 64) return add_masked_words(c, a, b);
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

// This is the method of the four Russians: a table holds the 16 sums of each group of 4 rows of b, and 4 bits of a
// select one of them. A row of c must fit in `Words` words.
template <std::size_t Words>
void add_table_sums(View c, ConstView a, ConstView b) {
  using Row = std::array<std::uint64_t, Words>;
  std::array<std::array<Row, 16>, 16> tables;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  for (Index k = 0; k < a.cols; k += 64) {
    const Index depth = std::min<Index>(64, a.cols - k);
    for (Index t = 0; t < depth; ++t) {
      Row term{};
      merge_bits<false>(term.data(), 0, b.row_as<std::uint64_t>(k + t), b.bit, b.cols);
      auto& table = tables[t / 4];
      table[0] = {};
      for (Index known = Index{1} << (t % 4), e = 0; e < known; ++e) {
        for (std::size_t w = 0; w < Words; ++w) table[known + e][w] = table[e][w] ^ term[w];
      }
    }
    for (Index i = 0; i < c.rows; ++i) {
      std::uint64_t bits = read_bits(a.row_as<std::uint64_t>(i), a.bit + k, depth);
      Row total{};
      for (Index t = 0; 4 * t < depth; ++t, bits >>= 4U) {
        for (std::size_t w = 0; w < Words; ++w) total[w] ^= tables[t][bits & 15U][w];
      }
      merge_bits<false>(c.row_as<std::uint64_t>(i), c.bit, total.data(), 0, c.cols);
    }
  }
}

}  // namespace

void add_binary_product(View c, ConstView a, ConstView b) {
  if (c.rows < cutoffs.table_rows || a.cols < cutoffs.table_depth) return add_selected_rows(c, a, b);
  if (std::min({c.rows, c.cols, a.cols}) >= cutoffs.m4ri_size) return add_product_by_blocks(c, a, b);
  // Strips start at a word of c, so that no two threads write to the same one.
  if (const Index head = 64 - c.bit; c.bit != 0 && c.cols > head) {
    add_binary_product(c.col_range(0, head), a, b.col_range(0, head));
    return add_binary_product(c.cols_from(head), a, b.cols_from(head));
  }
  constexpr Index strip = 512;
  parallel_ranges(c.cols, strip, c.field->product_cycles(c.rows, a.cols, c.cols), [&](Index first, Index count) {
    for (Index j = first; j < first + count; j += strip) {
      const Index width = std::min(strip, first + count - j);
      (width <= 128   ? add_table_sums<2>
       : width <= 256 ? add_table_sums<4>
                      : add_table_sums<8>)(c.col_range(j, width), a, b.col_range(j, width));
    }
  });
}

}  // namespace sage_krylov
