#include <array>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

constexpr Index tile = 64;

// Transposes a square of bits: exchange the off-diagonal quarters, then the quarters of the quarters, and so on.
template <Index Half = 32>
void transpose_words(std::array<std::uint64_t, 64>& words) {
  constexpr std::uint64_t mask = ~std::uint64_t{0} / ((std::uint64_t{1} << Half) + 1);
  for (Index first = 0; first < 64; first += 2 * Half) {
    for (Index i = first; i < first + Half; ++i) {
      const std::uint64_t differ = (words[i] >> Half ^ words[i + Half]) & mask;
      words[i] ^= differ << Half;
      words[i + Half] ^= differ;
    }
  }
  if constexpr (Half > 1) transpose_words<Half / 2>(words);
}

void transpose_bit_tile(View to, ConstView from) {
  std::array<std::uint64_t, 64> words{};
  for (Index i = 0; i < from.rows; ++i) words[i] = read_bits(from.row_as<std::uint64_t>(i), from.bit, from.cols);
  transpose_words(words);
  if (to.bit == 0 && to.cols == 64) {
    for (Index j = 0; j < to.rows; ++j) *to.row_as<std::uint64_t>(j) = words[j];
  } else {
    for (Index j = 0; j < to.rows; ++j) merge_bits<true>(to.row_as<std::uint64_t>(j), to.bit, &words[j], 0, to.cols);
  }
}

// A square of entries is held as one vector for each row. Interleaving row k with row k + side / 2, for all k, and
// doing that log2(side) times, transposes the square. The last squares overlap those before them, so no dimension may
// be less than the side.
template <class T, std::size_t... Lane>
void transpose_squares(View to, ConstView from, std::index_sequence<Lane...> /*lanes*/) {
  constexpr Index side = sizeof...(Lane);
  using Vector [[gnu::vector_size(16)]] = T;
  for (Index col = 0; col < from.cols; col += side) {
    for (Index row = 0; row < from.rows; row += side) {
      const Index i = std::min(row, from.rows - side);
      const Index j = std::min(col, from.cols - side);
      Vector rows[side];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
      for (Index k = 0; k < side; ++k) std::memcpy(&rows[k], from.row_as<T>(i + k) + j, 16);
#pragma GCC unroll 4
      for (Index round = 1; round < side; round *= 2) {
        Vector mixed[side];  // NOLINT(modernize-avoid-c-arrays)
        for (Index k = 0; k < side / 2; ++k) {
          mixed[2 * k] = __builtin_shufflevector(rows[k], rows[k + side / 2], (Lane / 2 + Lane % 2 * side)...);
          mixed[2 * k + 1] =
              __builtin_shufflevector(rows[k], rows[k + side / 2], ((Lane + side) / 2 + Lane % 2 * side)...);
        }
        for (Index k = 0; k < side; ++k) rows[k] = mixed[k];
      }
      for (Index k = 0; k < side; ++k) std::memcpy(to.row_as<T>(j + k) + i, &rows[k], 16);
    }
  }
}

void transpose_singly(View to, ConstView from) {
  with_access(*from.field, [&](auto access) {
    if (from.rows < from.cols) {
      for (Index i = 0; i < from.rows; ++i) {
        for (Index j = 0; j < from.cols; ++j)
          access.copy(to.row_as<std::uint8_t>(j), i, from.row_as<std::uint8_t>(i), j);
      }
      return;
    }
    for (Index j = 0; j < from.cols; ++j) {
      for (Index i = 0; i < from.rows; ++i) access.copy(to.row_as<std::uint8_t>(j), i, from.row_as<std::uint8_t>(i), j);
    }
  });
}

void transpose_tile(View to, ConstView from) {
  if (from.field->is_binary()) return transpose_bit_tile(to, from);
  if (from.field->is_wide()) return transpose_singly(to, from);
  with_word_type(*from.field, [&]<class T>(T) {
    constexpr Index side = 16 / sizeof(T);
    if (std::min(from.rows, from.cols) < side) return transpose_singly(to, from);
    transpose_squares<T>(to, from, std::make_index_sequence<side>());
  });
}

}  // namespace

void transpose(View destination, ConstView source) {
  const double bytes = source.field->matrix_bytes(static_cast<double>(source.rows), static_cast<double>(source.cols));
  parallel_ranges(source.cols, tile, costs::transposed_byte * bytes, [&](Index first, Index count) {
    for (Index j = first; j < first + count; j += tile) {
      const Index width = std::min(tile, source.cols - j);
      for (Index i = 0; i < source.rows; i += tile) {
        const Index height = std::min(tile, source.rows - i);
        transpose_tile(destination.block(j, i, width, height), source.block(i, j, height, width));
      }
    }
  });
}

Matrix transposed(ConstView a) {
  Matrix result = Matrix::undefined(*a.field, a.cols, a.rows);
  transpose(result, a);
  return result;
}

}  // namespace sage_krylov
