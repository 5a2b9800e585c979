#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// Row i holds the powers of the element with the number i.
Matrix vandermonde(const Field& field, Index points) {
  Matrix powers = Matrix::undefined(field, points, points);
  const Matrix point = Matrix::undefined(field, 1, 1);
  for (Index i = 0; i < points; ++i) {
    field.set_element(point, i);
    fill_powers(powers.row(i), point);
  }
  return powers;
}

// A piece of a row of a polynomial matrix. It starts at that degree, which may be negative.
struct Piece {
  Index row, degree;
};

// Cuts row i into counts[i] pieces, which start at the degrees first, first + step and so on.
std::vector<Piece> pieces_of(IndexSpan counts, Index first, Index step) {
  std::vector<Piece> pieces;
  for (Index i = 0; i < std::ssize(counts); ++i) {
    for (Index q = 0; q < counts[i]; ++q) pieces.push_back({i, first + q * step});
  }
  return pieces;
}

// The part of a piece that lies between the degrees `low` and `high`. It starts `skipped` terms into the piece.
struct Overlap {
  Overlap(Piece piece, Index length, Index low, Index high)
      : skipped(std::max<Index>(0, low - piece.degree)),
        first(piece.degree + skipped),
        terms(std::min(piece.degree + length, high) - first) {}
  Index skipped, first, terms;
};

// Multiplies `map` by the coefficients of each piece, and puts the products side by side in `values`. Only some columns
// of `a` are taken. If they are few, the pieces are first put side by side, since one wide product is more efficient.
void map_pieces(View values, ConstView map, const PolyMatrix& a, std::span<const Piece> pieces, Index first_col) {
  const Index cols = values.cols / std::ssize(pieces);
  const bool is_narrow = 2 * cols <= polymat_cutoffs.evaluation_cols;
  const Matrix all(a.field(), is_narrow ? map.cols : 0, values.cols);
  const double cycles = is_narrow ? 0 : a.field().product_cycles(map.rows, map.cols, cols);
  parallel_each(std::ssize(pieces), cycles, [&](Index q) {
    const Overlap part(pieces[q], map.cols, 0, a.lengths()[pieces[q].row]);
    if (part.terms <= 0) return set_zero(values.col_range(q * cols, cols));
    const ConstView terms = a.row(pieces[q].row).block(part.first, first_col, part.terms, cols);
    if (is_narrow) return copy(all.block(part.skipped, q * cols, part.terms, cols), terms);
    multiply(values.col_range(q * cols, cols), map.col_range(part.skipped, part.terms), terms);
  });
  if (is_narrow) multiply(values, map, all);
}

// Multiplies `map` by the values of each piece, and adds the products to some columns of the slice c.
void add_pieces(PolyMatrix& c, Index low, ConstView map, ConstView values, std::span<const Piece> pieces,
                Index first_col) {
  const Index cols = values.cols / std::ssize(pieces);
  const bool is_narrow = 2 * cols <= polymat_cutoffs.evaluation_cols;
  const Matrix all = is_narrow ? product(map, values) : Matrix();
  const double cycles = is_narrow ? 0 : c.field().product_cycles(map.rows, map.cols, values.cols);
  // Pieces of one row may overlap, so each row belongs to one thread.
  parallel_ranges(c.rows(), 1, cycles, [&](Index first_row, Index rows) {
    const Index first = std::ranges::lower_bound(pieces, first_row, {}, &Piece::row) - pieces.begin();
    for (Index q = first; q < std::ssize(pieces) && pieces[q].row < first_row + rows; ++q) {
      const Overlap part(pieces[q], map.rows, low, low + c.lengths()[pieces[q].row]);
      if (part.terms <= 0) continue;
      const View terms = c.row(pieces[q].row).block(part.first - low, first_col, part.terms, cols);
      if (is_narrow) {
        add(terms, all.block(part.skipped, q * cols, part.terms, cols));
      } else {
        multiply(terms, map.row_range(part.skipped, part.terms), values.col_range(q * cols, cols), Update::add);
      }
    }
  });
}

// Reads one row of `values` as a matrix. Rows have no padding, since the field has more than two elements.
View unfold(View values, Index point, Index rows) {
  const Index cols = values.cols / rows;
  return {values.field, values.row(point).data, rows, cols, values.field->row_bytes(cols)};
}

// Both methods have three steps. A matrix maps the coefficients of the pieces of each factor to values. The values for
// one point form two matrices, which are multiplied. A third matrix maps those products to pieces of the result.
struct Plan {
  Matrix left_map, right_map, result_map;
  std::vector<Piece> left, right, result;
  Index left_rows, right_rows;  // of the matrices that are multiplied
};

// The columns of b are taken in strips, so that the values stay in the cache.
PolyMatrix carry_out(const Plan& plan, const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  const Field& field = a.field();
  const Index points = plan.left_map.rows;
  const Matrix left = Matrix::undefined(field, points, std::ssize(plan.left) * a.cols());
  map_pieces(left, plan.left_map, a, plan.left, 0);
  Indices lengths(high.begin(), high.end());
  for (Index& length : lengths) length = std::max<Index>(0, length - low);
  PolyMatrix c(field, lengths, b.cols());
  const Index widest = std::max(polymat_cutoffs.evaluation_cols, 4 * std::min(plan.left_rows, plan.right_rows));
  const Index width =
      std::min(b.cols(), round_up(ceil_div(b.cols(), ceil_div(b.cols(), widest)), polymat_cutoffs.evaluation_cols / 2));
  const Matrix right_room = Matrix::undefined(field, points, std::ssize(plan.right) * width);
  const Matrix result_room = Matrix::undefined(field, points, std::ssize(plan.result) * width);
  for (Index first_col = 0; first_col < b.cols(); first_col += width) {
    const Index cols = std::min(width, b.cols() - first_col);
    const View right = right_room.col_range(0, std::ssize(plan.right) * cols);
    const View result = result_room.col_range(0, std::ssize(plan.result) * cols);
    map_pieces(right, plan.right_map, b, plan.right, first_col);
    const double cycles = field.product_cycles(plan.left_rows, plan.right_rows, right.cols / plan.right_rows);
    parallel_each(points, cycles, [&](Index i) {
      multiply(unfold(result, i, plan.left_rows), unfold(left, i, plan.left_rows), unfold(right, i, plan.right_rows));
    });
    add_pieces(c, low, plan.result_map, result, plan.result, first_col);
  }
  c.trim();
  return c;
}

}  // namespace

// The pieces of a are treated as further rows, and the pieces of b as further columns. One dense product for each point
// then multiplies all pairs of pieces.
PolyMatrix slice_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index piece) {
  const Index a_piece = std::min(piece, a.length());
  const Index b_piece = std::min(piece, b.length());
  const Index points = a_piece + b_piece - 1;
  Indices a_counts = a.lengths();
  for (Index& count : a_counts) count = ceil_div(count, a_piece);
  const Index b_count = ceil_div(b.length(), b_piece);
  const Index skipped = std::max<Index>(0, low - (largest(a_counts) - 1) * a_piece - (b_count - 1) * b_piece);
  const Matrix powers = vandermonde(a.field(), points);
  Plan plan{Matrix(powers.col_range(0, a_piece)),
            Matrix(powers.col_range(0, b_piece)),
            Matrix(inverse(powers).row_range(skipped, std::min(points, largest(high)) - skipped)),
            pieces_of(a_counts, 0, a_piece),
            pieces_of(Indices(b.rows(), b_count), 0, b_piece),
            {},
            sum(a_counts),
            b.rows()};
  for (const auto& [row, degree] : plan.left) {
    for (Index q = 0; q < b_count; ++q) plan.result.push_back({row, degree + q * b_piece + skipped});
  }
  return carry_out(plan, a, b, low, high);
}

// Let a piece of b have the length L. Coefficient t of a piece of the slice is the sum of w[t + s] b[L - 1 - s] over s,
// where the window w is some consecutive coefficients of a. Choose weights for which w[t] is the sum of weight[i] x^t
// over the points x. Coefficient t is then the sum of x^t weight[i] r(x), where r is the piece of b reversed. So a
// window needs no more points than it has coefficients, where its whole product with the piece would need L - 1 more.
PolyMatrix slice_by_windows(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index piece) {
  const Index c_piece = std::min(piece, largest(high) - low);
  const Index b_piece = std::min(piece, b.length());
  const Index points = c_piece + b_piece - 1;
  Indices c_counts(high.begin(), high.end());
  for (Index& count : c_counts) count = ceil_div(std::max<Index>(0, count - low), c_piece);
  const Index b_count = ceil_div(b.length(), b_piece);
  const Matrix powers = transposed(vandermonde(a.field(), points));
  Plan plan{inverse(powers),
            transposed(powers.every(b_piece - 1, -1, b_piece)),
            Matrix(powers.row_range(0, c_piece)),
            {},
            {},
            pieces_of(c_counts, low, c_piece),
            sum(c_counts),
            b_count * b.rows()};
  for (const auto& [row, degree] : plan.result) {
    for (Index q = 1; q <= b_count; ++q) plan.left.push_back({row, degree - q * b_piece + 1});
  }
  for (Index q = 0; q < b_count; ++q) {
    for (Index i = 0; i < b.rows(); ++i) plan.right.push_back({i, q * b_piece});
  }
  return carry_out(plan, a, b, low, high);
}

PolyMatrix product_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index piece) {
  return slice_by_evaluation(a, b, 0, product_lengths(a, b), piece);
}

}  // namespace sage_krylov
