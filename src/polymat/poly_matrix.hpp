// Matrices of polynomials. Each row is stored as its vectors of coefficients, from the constant one up.
//
// A row takes only as many vectors as its own degree needs, so one long row does not make the others more expensive. If
// a row is the series v + x v A + x^2 v A^2 + .., then its vectors are the iterates of v, with no conversion.
//
// As everywhere in the library, vectors are rows. Each statement of the paper holds here for the transposed matrices.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

class PolyMatrix {
 public:
  PolyMatrix() = default;
  // Makes the zero matrix, with room for lengths[i] coefficients in row i.
  PolyMatrix(const Field& field, IndexSpan lengths, Index cols);
  // Row i is the next lengths[i] rows of `coefficients`.
  PolyMatrix(Matrix coefficients, IndexSpan lengths);
  static PolyMatrix constant(ConstView a);
  static PolyMatrix identity(const Field& field, Index n) { return constant(Matrix::identity(field, n)); }
  static PolyMatrix zero(const Field& field, Index rows, Index cols) { return {field, Indices(rows, 0), cols}; }
  // Makes a matrix of size 1 x 1.
  static PolyMatrix of_entry(const Polynomial& f);

  [[nodiscard]] const Field& field() const { return *coefficients_.field; }
  [[nodiscard]] Index rows() const { return std::ssize(lengths_); }
  [[nodiscard]] Index cols() const { return coefficients_.cols; }
  // The number of coefficients in each row. After `trim`, that is one more than the degree of the row.
  [[nodiscard]] const Indices& lengths() const { return lengths_; }
  [[nodiscard]] Index length() const { return largest(lengths_); }
  // Row t of the view is the coefficient of x^t.
  [[nodiscard]] View row(Index i) { return coefficients_.row_range(starts_[i], lengths_[i]); }
  [[nodiscard]] ConstView row(Index i) const { return coefficients_.row_range(starts_[i], lengths_[i]); }
  [[nodiscard]] Matrix coefficient(Index t) const;
  [[nodiscard]] Polynomial entry(Index i, Index j) const;

  // Drops the leading coefficients that are zero. Every function expects trimmed matrices, and returns such matrices.
  void trim();

 private:
  Matrix coefficients_;
  Indices starts_;
  Indices lengths_;
};

PolyMatrix copy_of(const PolyMatrix& a);
PolyMatrix negated(const PolyMatrix& a);
PolyMatrix select_rows(const PolyMatrix& a, IndexSpan positions);
PolyMatrix select_cols(const PolyMatrix& a, IndexSpan positions);
PolyMatrix col_range(const PolyMatrix& a, Index first, Index count);
PolyMatrix stacked(const PolyMatrix& top, const PolyMatrix& bottom);
PolyMatrix transposed(const PolyMatrix& a);
// The degree of each row, with 0 for a zero row.
Indices row_degrees(const PolyMatrix& a);
// The number of coefficients in each entry of a row, which is given as by PolyMatrix::row, and in each column.
Indices entry_lengths(ConstView row);
Indices column_lengths(const PolyMatrix& a);

// Keeps the terms of the degrees t with low <= t < high, and divides them by x^low. Each row may have its own `high`.
PolyMatrix slice(const PolyMatrix& a, Index low, IndexSpan high);
PolyMatrix slice(const PolyMatrix& a, Index low, Index high);
// Row i becomes x^(lengths[i] - 1) times its value at 1 / x. No row may be longer than that.
PolyMatrix reversed(const PolyMatrix& a, IndexSpan lengths);
// Returns a + x^shift b or a - x^shift b, as `update` says.
PolyMatrix combined(const PolyMatrix& a, Update update, const PolyMatrix& b, Index shift = 0);
// Returns the first counts[i] vectors of coefficients of each row i, padded with zero vectors if the row is shorter.
Matrix expand(const PolyMatrix& a, IndexSpan counts);
// Substitutes a scalar for x.
Matrix value_at(const PolyMatrix& a, ConstView point);

// Throws std::invalid_argument unless the two have the same number of columns.
void require_same_cols(const PolyMatrix& a, const PolyMatrix& b);
// Throws std::invalid_argument unless `a` is square.
void require_square(const PolyMatrix& a);
// Throws std::invalid_argument unless there are `count` orders and none of them is negative.
void require_orders(IndexSpan orders, Index count);

}  // namespace sage_krylov
