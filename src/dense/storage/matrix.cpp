#include "dense/matrix.hpp"

#include <algorithm>
#include <numeric>

#include "dense/entries.hpp"

namespace sage_krylov {

Matrix::Matrix(const Field& field, Index rows, Index cols, Buffer::Fill fill) {
  this->field = &field;
  this->rows = rows;
  this->cols = cols;
  // A bit is written by changing its word, so words of bits start as zero. One spare word lets a shift read past a row.
  buffer_ = Buffer::of_size(field.matrix_bytes(static_cast<double>(rows), static_cast<double>(cols)) + 8,
                            field.is_binary() ? Buffer::Fill::zero : fill);
  stride = field.row_bytes(cols);
  data = buffer_.data();
}

Matrix::Matrix(ConstView entries) : Matrix(undefined(*entries.field, entries.rows, entries.cols)) {
  copy(*this, entries);
}

Matrix Matrix::identity(const Field& field, Index n) {
  Matrix result(field, n, n);
  for (Index i = 0; i < n; ++i) set_entry(result, i, i, 1);
  return result;
}

Indices index_range(Index first, Index count) {
  Indices result(count);
  std::iota(result.begin(), result.end(), first);
  return result;
}

Index sum(IndexSpan values) { return std::accumulate(values.begin(), values.end(), Index{0}); }

Index largest(IndexSpan values) { return values.empty() ? 0 : *std::max_element(values.begin(), values.end()); }

Indices offsets_of(IndexSpan values) {
  Indices result(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), result.begin() + 1);
  return result;
}

Indices decreasing_order(IndexSpan values) {
  Indices order = index_range(0, std::ssize(values));
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return values[a] > values[b]; });
  return order;
}

Indices increasing_order(IndexSpan values) {
  Indices order = index_range(0, std::ssize(values));
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return values[a] < values[b]; });
  return order;
}

Indices positions_above(IndexSpan values, Index bound) {
  Indices positions = index_range(0, std::ssize(values));
  std::erase_if(positions, [&](Index i) { return values[i] <= bound; });
  return positions;
}

Indices other_positions(IndexSpan positions, Index count) {
  Indices is_other(count, 1);
  for (const Index i : positions) is_other[i] = 0;
  return positions_above(is_other, 0);
}

Indices pick(IndexSpan values, IndexSpan positions) {
  Indices result;
  result.reserve(positions.size());
  for (const Index position : positions) result.push_back(values[position]);
  return result;
}

void require_square(ConstView a) {
  if (a.rows != a.cols) {
    throw std::invalid_argument("the matrix must be square, not " + std::to_string(a.rows) + " x " +
                                std::to_string(a.cols));
  }
}

}  // namespace sage_krylov
