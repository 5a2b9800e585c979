#include "polymat/poly_matrix.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"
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

PolyMatrix PolyMatrix::of_entry(const Polynomial& f) { return {transposed(f.coefficients()), Indices{f.degree() + 1}}; }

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

PolyMatrix copy_of(const PolyMatrix& a) { return slice(a, 0, a.length()); }

PolyMatrix negated(const PolyMatrix& a) {
  return combined(PolyMatrix::zero(a.field(), a.rows(), a.cols()), Update::subtract, a);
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

Indices row_degrees(const PolyMatrix& a) {
  Indices degrees = a.lengths();
  for (Index& degree : degrees) degree = std::max<Index>(degree - 1, 0);
  return degrees;
}

Indices entry_lengths(ConstView row) {
  const Matrix entries = transposed(row);
  Indices lengths(row.cols);
  for (Index j = 0; j < row.cols; ++j) lengths[j] = last_nonzero(entries.row(j)) + 1;
  return lengths;
}

// Most often the top coefficient of the longest row settles nearly all columns, and no other row is looked at.
Indices column_lengths(const PolyMatrix& a) {
  Indices lengths(a.cols());
  Index least = 0;
  for (const Index i : decreasing_order(a.lengths())) {
    if (a.lengths()[i] <= least || lengths.empty()) break;
    const Indices above = entry_lengths(a.row(i).rows_from(least));
    for (Index j = 0; j < a.cols(); ++j) lengths[j] = std::max(lengths[j], above[j] > 0 ? least + above[j] : 0);
    least = std::ranges::min(lengths);
  }
  return lengths;
}

// The terms are taken in bands of degrees, in which the same rows and columns are present.
PolyMatrix transposed(const PolyMatrix& a) {
  PolyMatrix result(a.field(), column_lengths(a), a.rows());
  const Index most = std::max<Index>(64, polymat_cutoffs.transposed_entries / std::max<Index>(1, a.rows() * a.cols()));
  for (Index low = 0, height = 0; low < a.length(); low += height) {
    poll();
    const Indices rows = positions_above(a.lengths(), low);
    const Indices cols = positions_above(result.lengths(), low);
    height = std::min(most, a.length() - low);
    const Index m = std::ssize(rows);
    const Index n = std::ssize(cols);
    const Matrix band(a.field(), m * n, height);
    for (Index r = 0; r < m; ++r) {
      const ConstView terms = a.row(rows[r]).row_range(low, std::min(height, a.lengths()[rows[r]] - low));
      transpose(band.every(r, m, n).col_range(0, terms.rows), n < a.cols() ? gather_cols(terms, cols) : terms);
    }
    for (Index c = 0; c < n; ++c) {
      const View terms = result.row(cols[c]).row_range(low, std::min(height, result.lengths()[cols[c]] - low));
      const ConstView entries = band.block(c * m, 0, m, terms.rows);
      m < a.rows() ? scatter_cols(terms, transposed(entries), rows) : transpose(terms, entries);
    }
  }
  return result;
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

Matrix value_at(const PolyMatrix& a, ConstView point) {
  const Matrix powers = Matrix::undefined(a.field(), 1, a.length());
  fill_powers(powers, point);
  Matrix value = Matrix::undefined(a.field(), a.rows(), a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    poll();
    multiply(value.row(i), powers.col_range(0, a.lengths()[i]), a.row(i));
  }
  return value;
}

void require_same_cols(const PolyMatrix& a, const PolyMatrix& b) {
  if (a.cols() != b.cols()) {
    throw std::invalid_argument("the matrices must have the same number of columns, not " + std::to_string(a.cols()) +
                                " and " + std::to_string(b.cols()));
  }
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
