#include <array>

#include "dense/bits.hpp"
#include "dense/entries.hpp"
#include "dense/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

constexpr Index tile = 64;

void transpose_bit_tile(View to, ConstView from) {
  std::array<std::uint64_t, 64> words{};
  for (Index i = 0; i < from.rows; ++i) words[i] = read_bits(from.row_as<std::uint64_t>(i), from.bit, from.cols);
  transpose_words<1>(words);
  if (to.bit == 0 && to.cols == 64) {
    for (Index j = 0; j < to.rows; ++j) *to.row_as<std::uint64_t>(j) = words[j];
  } else {
    for (Index j = 0; j < to.rows; ++j) merge_bits<true>(to.row_as<std::uint64_t>(j), to.bit, &words[j], 0, to.cols);
  }
}

template <Index Bytes>
void transpose_full_tile(View to, ConstView from) {
  constexpr Index side = 8 / Bytes;
  for (Index j = 0; j < tile; j += side) {
    for (Index i = 0; i < tile; i += side) {
      std::array<std::uint64_t, side> words{};
      for (Index k = 0; k < side; ++k) std::memcpy(&words[k], from.row_as<char>(i + k) + j * Bytes, 8);
      transpose_words<8 * Bytes>(words);
      for (Index k = 0; k < side; ++k) std::memcpy(to.row_as<char>(j + k) + i * Bytes, &words[k], 8);
    }
  }
}

void transpose_tile(View to, ConstView from) {
  const Index bytes = from.field->entry_bytes();
  const bool full = from.rows == tile && from.cols == tile;
  if (bytes == 0) return transpose_bit_tile(to, from);
  if (bytes == 1 && full) return transpose_full_tile<1>(to, from);
  if (bytes == 2 && full) return transpose_full_tile<2>(to, from);
  with_access(*from.field, [&](auto access) {
    for (Index j = 0; j < from.cols; ++j) {
      for (Index i = 0; i < from.rows; ++i) access.copy(to.row_as<std::uint8_t>(j), i, from.row_as<std::uint8_t>(i), j);
    }
  });
}

}  // namespace

void transpose(View destination, ConstView source) {
  const double cycles = source.field->matrix_bytes(static_cast<double>(source.rows), static_cast<double>(source.cols));
  parallel_ranges(source.cols, tile, cycles, [&](Index first, Index count) {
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
