#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/product.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// Row i holds the powers of the element with the number i.
Matrix vandermonde(const Field& field, Index points) {
  Matrix result = Matrix::undefined(field, points, points);
  const Matrix power = Matrix::undefined(field, 1, 1);
  for (Index i = 0; i < points; ++i) {
    set_entry(result, i, 0, 1);
    field.set_element(power, i);
    for (Index known = 1; known < points; known *= 2) {
      const View next = result.block(i, known, 1, std::min(known, points - known));
      copy(next, result.block(i, 0, 1, next.cols));
      field.scale(next, power);
      field.scale(power, Matrix(ConstView(power)));
    }
  }
  return result;
}

// Cuts row i into counts[i] pieces. Row t of the result holds coefficient t of all the pieces, one after another.
Matrix cut(const PolyMatrix& a, Index piece, IndexSpan counts) {
  Matrix result(a.field(), piece, sum(counts) * a.cols());
  for (Index i = 0, next = 0; i < a.rows(); next += counts[i++]) {
    for (Index q = 0; q * piece < a.lengths()[i]; ++q) {
      const Index terms = std::min(piece, a.lengths()[i] - q * piece);
      copy(result.block(0, (next + q) * a.cols(), terms, a.cols()), a.row(i).row_range(q * piece, terms));
    }
  }
  return result;
}

// Reads one row of `values` as a matrix. Rows have no padding, since the field has more than two elements.
View unfold(const Matrix& values, Index point, Index rows) {
  const Index cols = values.cols / rows;
  return {values.field, values.row(point).data, rows, cols, values.field->row_bytes(cols)};
}

}  // namespace

// The pieces of a are treated as further rows, and the pieces of b as further columns. One dense product for each point
// then multiplies all pairs of pieces.
PolyMatrix product_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index piece) {
  const Field& field = a.field();
  const Index a_piece = std::min(piece, a.length());
  const Index b_piece = std::min(piece, b.length());
  const Index points = a_piece + b_piece - 1;
  Indices a_counts = a.lengths();
  for (Index& count : a_counts) count = ceil_div(count, a_piece);
  const Index b_count = ceil_div(b.length(), b_piece);
  const Index m = sum(a_counts);
  const Index n = b.cols();

  const Matrix powers = vandermonde(field, points);
  Matrix values = Matrix::undefined(field, points, m * b_count * n);
  {
    const Matrix left = product(powers.col_range(0, a_piece), cut(a, a_piece, a_counts));
    const Matrix right = product(powers.col_range(0, b_piece), cut(b, b_piece, Indices(b.rows(), b_count)));
    const double cycles = static_cast<double>(points) * field.product_cycles(m, a.cols(), b_count * n);
    parallel_ranges(points, 1, cycles, [&](Index first, Index count) {
      for (Index i = first; i < first + count; ++i)
        multiply(unfold(values, i, m), unfold(left, i, m), unfold(right, i, b.rows()));
    });
  }
  values = product(inverse(powers), values);

  PolyMatrix c = room_for_product(a, b);
  for (Index i = 0, next = 0; i < a.rows(); ++i) {
    for (Index r = 0; r < a_counts[i]; ++r) {
      for (Index q = 0; q < b_count; ++q) add_terms(c, i, r * a_piece + q * b_piece, values.col_range(n * next++, n));
    }
  }
  c.trim();
  return c;
}

}  // namespace sage_krylov
