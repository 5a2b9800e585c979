// Matrices over GF(p)[x], stored as coefficient vectors, row after row.
//
// Row i takes as many vectors as its own degree needs, so unbalanced row degrees cost nothing, and a row of a
// generating series is a chain of Krylov iterates as it stands. As everywhere in the library, modules are spanned
// by rows: each statement of the paper holds here for the transposes.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

class PolyMatrix {
 public:
  PolyMatrix() = default;
  // Zero, with room for lengths[i] coefficients in row i.
  PolyMatrix(const Field& field, IndexSpan lengths, Index cols);
  // Row i is the next lengths[i] rows of `coefficients`.
  PolyMatrix(Matrix coefficients, IndexSpan lengths);
  static PolyMatrix constant(ConstView a);

  [[nodiscard]] const Field& field() const { return *coefficients_.field; }
  [[nodiscard]] Index rows() const { return std::ssize(lengths_); }
  [[nodiscard]] Index cols() const { return coefficients_.cols; }
  // One more than the degree of each row, once trimmed.
  [[nodiscard]] const Indices& lengths() const { return lengths_; }
  [[nodiscard]] Index length() const { return largest(lengths_); }
  // Row t of the view is the coefficient of x^t.
  [[nodiscard]] View row(Index i) { return coefficients_.row_range(starts_[i], lengths_[i]); }
  [[nodiscard]] ConstView row(Index i) const { return coefficients_.row_range(starts_[i], lengths_[i]); }
  [[nodiscard]] Matrix coefficient(Index t) const;
  [[nodiscard]] Polynomial entry(Index i, Index j) const;

  // Drops leading zeros. Every function returns trimmed matrices and expects them.
  void trim();

 private:
  Matrix coefficients_;
  Indices starts_;
  Indices lengths_;
};

PolyMatrix select_rows(const PolyMatrix& a, IndexSpan positions);
PolyMatrix select_cols(const PolyMatrix& a, IndexSpan positions);
PolyMatrix col_range(const PolyMatrix& a, Index first, Index count);
PolyMatrix stacked(const PolyMatrix& top, const PolyMatrix& bottom);
PolyMatrix transposed(const PolyMatrix& a);

// The terms of degree low <= t < high, divided by x^low; `high` may be given for each row.
PolyMatrix slice(const PolyMatrix& a, Index low, IndexSpan high);
PolyMatrix slice(const PolyMatrix& a, Index low, Index high);
// Row i becomes x^(lengths[i] - 1) times its value at 1 / x. No row may be longer than that.
PolyMatrix reversed(const PolyMatrix& a, IndexSpan lengths);
// a + x^shift b, or a - x^shift b.
PolyMatrix combined(const PolyMatrix& a, Update update, const PolyMatrix& b, Index shift = 0);
// The first counts[i] coefficient vectors of each row i, zero ones included.
Matrix expand(const PolyMatrix& a, IndexSpan counts);

// Throws std::invalid_argument unless `a` is square.
void require_square(const PolyMatrix& a);
// Throws std::invalid_argument unless there are `count` of them and none is negative.
void require_orders(IndexSpan orders, Index count);

}  // namespace sage_krylov
