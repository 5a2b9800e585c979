// Dense matrices over a Field, stored row after row.
//
// The whole library writes vectors as rows. A matrix A acts by v -> v A, and a basis is given as the rows of a matrix.
// A scalar is a view of size 1 x 1, so that one compiled algorithm serves every kind of field.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dense/field.hpp"
#include "runtime/memory.hpp"

namespace sage_krylov {

// A rectangle of entries that someone else owns. `Byte` is const if they may only be read.
template <class Byte>
struct BasicView {
  const Field* field = nullptr;
  Byte* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index stride = 0;  // in bytes
  Index bit = 0;     // over GF(2), the position of column 0 in its 64-bit word

  operator BasicView<const Byte>() const { return {field, data, rows, cols, stride, bit}; }

  [[nodiscard]] bool empty() const { return rows == 0 || cols == 0; }

  [[nodiscard]] BasicView block(Index i, Index j, Index height, Index width) const {
    if (field->is_binary())
      return {field, data + i * stride + (bit + j) / 64 * 8, height, width, stride, (bit + j) % 64};
    return {field, data + i * stride + j * field->entry_bytes(), height, width, stride, 0};
  }
  [[nodiscard]] BasicView row_range(Index first, Index count) const { return block(first, 0, count, cols); }
  [[nodiscard]] BasicView col_range(Index first, Index count) const { return block(0, first, rows, count); }
  [[nodiscard]] BasicView rows_from(Index first) const { return row_range(first, rows - first); }
  [[nodiscard]] BasicView cols_from(Index first) const { return col_range(first, cols - first); }
  [[nodiscard]] BasicView row(Index i) const { return row_range(i, 1); }
  [[nodiscard]] BasicView at(Index i, Index j) const { return block(i, j, 1, 1); }
  // The `count` rows with the numbers first, first + step, first + 2 step and so on.
  [[nodiscard]] BasicView every(Index first, Index step, Index count) const {
    return {field, data + first * stride, count, cols, stride * step, bit};
  }
  // Row i as an array of T, the type of the entries or of their 64-bit words.
  template <class T>
  [[nodiscard]] auto* row_as(Index i) const {
    return reinterpret_cast<std::conditional_t<std::is_const_v<Byte>, const T, T>*>(data + i * stride);
  }
};

// A view that owns its entries. Each row takes Field::row_bytes, and the next row follows at once.
class Matrix : public View {
 public:
  Matrix() = default;
  Matrix(const Field& field, Index rows, Index cols, Buffer::Fill fill = Buffer::Fill::zero);
  explicit Matrix(ConstView entries);

  // Makes a matrix without clearing it, for a caller that is about to write every entry.
  static Matrix undefined(const Field& field, Index rows, Index cols) {
    return {field, rows, cols, Buffer::Fill::undefined};
  }
  static Matrix identity(const Field& field, Index n);

 private:
  Buffer buffer_;
};

using Indices = std::vector<Index>;
using IndexSpan = std::span<const Index>;

// The `count` consecutive integers from `first` on.
Indices index_range(Index first, Index count);
Index sum(IndexSpan values);
// The largest value, or 0 if there is none.
Index largest(IndexSpan values);
// The partial sums 0, v0, v0 + v1 and so on. There is one more of them than there are values.
Indices offsets_of(IndexSpan values);
// The positions of the values, from the largest value to the least. Equal values keep their order.
Indices decreasing_order(IndexSpan values);
// The same from the least value to the largest.
Indices increasing_order(IndexSpan values);
// The positions of the values that exceed the bound.
Indices positions_above(IndexSpan values, Index bound);
// The positions below `count` that are not listed.
Indices other_positions(IndexSpan positions, Index count);
// The values at the given positions.
Indices pick(IndexSpan values, IndexSpan positions);

// Throws std::invalid_argument unless `a` is square.
void require_square(ConstView a);

}  // namespace sage_krylov
