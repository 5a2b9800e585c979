#include "polymat/poly_matrix.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The matrix whose row i is a copy of row(i).
template <class Row>
PolyMatrix from_rows(const Field& field, Index rows, Index cols, const Row& row) {
  Indices lengths;
  for (Index i = 0; i < rows; ++i) lengths.push_back(row(i).rows);
  Matrix coefficients = Matrix::undefined(field, sum(lengths), cols);
  for (Index i = 0, next = 0; i < rows; next += lengths[i++]) copy(coefficients.row_range(next, lengths[i]), row(i));
  return {std::move(coefficients), lengths};
}

}  // namespace

PolyMatrix::PolyMatrix(const Field& field, IndexSpan lengths, Index cols)
    : coefficients_(field, sum(lengths), cols),
      starts_(offsets_of(lengths)),
      lengths_(lengths.begin(), lengths.end()) {}

PolyMatrix::PolyMatrix(Matrix coefficients, IndexSpan lengths)
    : coefficients_(std::move(coefficients)), starts_(offsets_of(lengths)), lengths_(lengths.begin(), lengths.end()) {
  trim();
}

PolyMatrix PolyMatrix::constant(ConstView a) { return {Matrix(a), Indices(a.rows, 1)}; }

Matrix PolyMatrix::coefficient(Index t) const {
  Matrix result(field(), rows(), cols());
  for (Index i = 0; i < rows(); ++i) {
    if (t < lengths_[i]) copy(result.row(i), row(i).row(t));
  }
  return result;
}

Polynomial PolyMatrix::entry(Index i, Index j) const { return Polynomial(transposed(row(i).col_range(j, 1))); }

void PolyMatrix::trim() {
  poll();
  for (Index i = 0; i < rows(); ++i) {
    while (lengths_[i] > 0 && is_zero(row(i).row(lengths_[i] - 1))) --lengths_[i];
  }
}

PolyMatrix select_rows(const PolyMatrix& a, IndexSpan positions) {
  return from_rows(a.field(), std::ssize(positions), a.cols(), [&](Index i) { return a.row(positions[i]); });
}

PolyMatrix select_cols(const PolyMatrix& a, IndexSpan positions) {
  return {gather_cols(expand(a, a.lengths()), positions), a.lengths()};
}

PolyMatrix col_range(const PolyMatrix& a, Index first, Index count) {
  return from_rows(a.field(), a.rows(), count, [&](Index i) { return a.row(i).col_range(first, count); });
}

PolyMatrix stacked(const PolyMatrix& top, const PolyMatrix& bottom) {
  return from_rows(top.field(), top.rows() + bottom.rows(), top.cols(),
                   [&](Index i) { return i < top.rows() ? top.row(i) : bottom.row(i - top.rows()); });
}

PolyMatrix transposed(const PolyMatrix& a) {
  const Index length = a.length();
  Matrix coefficients = Matrix::undefined(a.field(), length * a.cols(), a.rows());
  for (Index t = 0; t < length && a.cols() > 0; ++t)
    transpose(coefficients.every(t, length, a.cols()), a.coefficient(t));
  return {std::move(coefficients), Indices(a.cols(), length)};
}

PolyMatrix slice(const PolyMatrix& a, Index low, IndexSpan high) {
  return from_rows(a.field(), a.rows(), a.cols(), [&](Index i) {
    const Index end = std::min(high[i], a.lengths()[i]);
    return end > low ? a.row(i).row_range(low, end - low) : a.row(i).row_range(0, 0);
  });
}

PolyMatrix slice(const PolyMatrix& a, Index low, Index high) { return slice(a, low, Indices(a.rows(), high)); }

PolyMatrix reversed(const PolyMatrix& a, IndexSpan lengths) {
  PolyMatrix result(a.field(), lengths, a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    if (a.lengths()[i] > 0) copy(result.row(i).every(lengths[i] - 1, -1, a.lengths()[i]), a.row(i));
  }
  result.trim();
  return result;
}

PolyMatrix combined(const PolyMatrix& a, Update update, const PolyMatrix& b, Index shift) {
  Indices lengths = a.lengths();
  for (Index i = 0; i < a.rows(); ++i) {
    if (b.lengths()[i] > 0) lengths[i] = std::max(lengths[i], shift + b.lengths()[i]);
  }
  PolyMatrix result(a.field(), lengths, a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    copy(result.row(i).row_range(0, a.lengths()[i]), a.row(i));
    if (b.lengths()[i] > 0)
      (update == Update::add ? add : subtract)(result.row(i).row_range(shift, b.lengths()[i]), b.row(i));
  }
  result.trim();
  return result;
}

Matrix expand(const PolyMatrix& a, IndexSpan counts) {
  Matrix result(a.field(), sum(counts), a.cols());
  for (Index i = 0, next = 0; i < a.rows(); next += counts[i++]) {
    const Index count = std::min(counts[i], a.lengths()[i]);
    copy(result.row_range(next, count), a.row(i).row_range(0, count));
  }
  return result;
}

void require_square(const PolyMatrix& a) { require_square(ConstView{&a.field(), nullptr, a.rows(), a.cols()}); }

void require_orders(IndexSpan orders, Index count) {
  if (std::ssize(orders) != count) {
    throw std::invalid_argument("d must have length " + std::to_string(count) + ", not " +
                                std::to_string(orders.size()));
  }
  for (const Index order : orders) {
    if (order < 0)
      throw std::invalid_argument("the entries of d must not be negative, but one is " + std::to_string(order));
  }
}

}  // namespace sage_krylov
