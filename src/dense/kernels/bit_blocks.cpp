#include "dense/kernels/bit_blocks.hpp"

#include <bit>

#include "dense/kernels/vectors.hpp"
#include "dense/storage/bits.hpp"

namespace sage_krylov {
namespace {

constexpr Index row_words = table_row_bytes / 8;
constexpr Index row_bits = 64 * row_words;

template <class Byte>
auto* words_of(const BasicBlock<Byte>& a, Index i) {
  return BasicView<Byte>{nullptr, a.data, a.rows, a.cols, a.stride}.template row_as<std::uint64_t>(i);
}

// The most common row is whole and starts at a word. With those constants, the compiler needs no loop for it.
template <bool Replace>
[[gnu::always_inline]] inline void merge_row(std::uint64_t* to, Index to_bit, const std::uint64_t* from, Index from_bit,
                                             Index count) {
  if (to_bit == 0 && from_bit == 0 && count >= row_bits) return merge_bits<Replace>(to, 0, from, 0, row_bits);
  merge_bits<Replace>(to, to_bit, from, from_bit, std::min(count, row_bits));
}

}  // namespace

void pack_bit_indices(std::uint64_t* __restrict words, const ConstBlock& a) {
  for (Index k = 0; k < a.cols; k += index_word_bits, words += a.rows) {
    const Index count = std::min(index_word_bits, a.cols - k);
    for (Index i = 0; i < a.rows; ++i) words[i] = read_bits(words_of(a, i), a.bit + k, count);
  }
}

void pack_bit_squares(std::uint64_t* __restrict words, const ConstBlock& a) {
  for (Index i = 0; i < a.rows; i += 8) {
    for (Index k = 0; k < a.cols; k += 64, words += 8) {
      const Index count = std::min<Index>(64, a.cols - k);
      for (Index r = 0; r < 8; ++r) words[r] = i + r < a.rows ? read_bits(words_of(a, i + r), a.bit + k, count) : 0;
      transpose_cells<8>(words);
    }
  }
}

void list_bits(std::uint16_t* __restrict list, const ConstBlock& a, Index i) {
  Index count = 0;
  for (Index k = 0; k < a.cols; k += 64) {
    std::uint64_t bits = read_bits(words_of(a, i), a.bit + k, std::min<Index>(64, a.cols - k));
    for (; bits != 0; bits &= bits - 1) list[++count] = static_cast<std::uint16_t>(k + std::countr_zero(bits));
  }
  *list = static_cast<std::uint16_t>(count);
}

void pack_bit_panels(std::uint8_t* panels, Index panel_step, const ConstBlock& rows) {
  for (Index j = 0; j < rows.cols; j += row_bits, panels += panel_step) {
    auto* to = reinterpret_cast<std::uint64_t*>(panels);
    if (rows.cols - j < row_bits) std::fill_n(to, rows.rows * row_words, 0);
    for (Index i = 0; i < rows.rows; ++i) {
      merge_row<true>(to + i * row_words, 0, words_of(rows, i) + j / 64, rows.bit, rows.cols - j);
    }
  }
}

void update_bits(const Block& c, Index first_col, const std::uint64_t* sums, bool keep) {
  for (Index i = 0; i < c.rows; ++i, sums += row_words) {
    std::uint64_t* to = words_of(c, i) + first_col / 64;
    const Index count = c.cols - first_col;
    keep ? merge_row<false>(to, c.bit, sums, 0, count) : merge_row<true>(to, c.bit, sums, 0, count);
  }
}

}  // namespace sage_krylov
