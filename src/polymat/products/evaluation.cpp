#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/products/formulas.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// A piece of a row of a polynomial matrix. It starts at that degree, which may be negative. A row beyond the last is
// zero.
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

// Bits are multiplied in wider panels than other entries.
Index strip_cols(const Field& field) { return polymat_cutoffs.evaluation_cols * (field.padded_cols(1) > 1 ? 2 : 1); }

// The part of a piece that lies between the degrees `low` and `high`. It starts `skipped` terms into the piece.
struct Overlap {
  Overlap(Piece piece, Index length, Index low, Index high)
      : skipped(std::max<Index>(0, low - piece.degree)),
        first(piece.degree + skipped),
        terms(std::min(piece.degree + length, high) - first) {}
  Index skipped, first, terms;
};

// Multiplies `map` by the coefficients of each piece, and puts the products side by side in `values`, each with the
// padding of a row. Only some columns of `a` are taken. If they are few, the pieces are first put side by side, since
// one wide product is more efficient.
void map_pieces(View values, ConstView map, const PolyMatrix& a, std::span<const Piece> pieces, Index first_col,
                Index cols) {
  const Index pitch = a.field().padded_cols(cols);
  const bool is_narrow = 2 * cols <= strip_cols(a.field());
  const Matrix all(a.field(), is_narrow ? map.cols : 0, values.cols);
  const double cycles = is_narrow ? 0 : a.field().product_cycles(map.rows, map.cols, cols);
  parallel_each(std::ssize(pieces), cycles, [&](Index q) {
    const Overlap part(pieces[q], map.cols, 0, pieces[q].row < a.rows() ? a.lengths()[pieces[q].row] : 0);
    if (part.terms <= 0) return is_narrow ? void() : set_zero(values.col_range(q * pitch, cols));
    const ConstView terms = a.row(pieces[q].row).block(part.first, first_col, part.terms, cols);
    if (is_narrow) return copy(all.block(part.skipped, q * pitch, part.terms, cols), terms);
    multiply(values.col_range(q * pitch, cols), map.col_range(part.skipped, part.terms), terms);
  });
  if (is_narrow) multiply(values, map, all);
}

// Multiplies `map` by the values of each piece, and adds the products to some columns of the slice c.
void add_pieces(PolyMatrix& c, Index low, ConstView map, ConstView values, std::span<const Piece> pieces,
                Index first_col, Index cols) {
  const Index pitch = c.field().padded_cols(cols);
  const bool is_narrow = 2 * cols <= strip_cols(c.field());
  const Matrix all = is_narrow ? product(map, values) : Matrix();
  const double cycles = is_narrow ? 0 : c.field().product_cycles(map.rows, map.cols, values.cols);
  // Pieces of one row may overlap, so each row belongs to one thread.
  parallel_ranges(pieces.back().row + 1 - pieces[0].row, 1, cycles, [&](Index first_row, Index rows) {
    first_row += pieces[0].row;
    const Index first = std::ranges::lower_bound(pieces, first_row, {}, &Piece::row) - pieces.begin();
    for (Index q = first; q < std::ssize(pieces) && pieces[q].row < first_row + rows; ++q) {
      const Overlap part(pieces[q], map.rows, low, low + c.lengths()[pieces[q].row]);
      if (part.terms <= 0) continue;
      const View terms = c.row(pieces[q].row).block(part.first - low, first_col, part.terms, cols);
      if (is_narrow) {
        add(terms, all.block(part.skipped, q * pitch, part.terms, cols));
      } else {
        multiply(terms, map.row_range(part.skipped, part.terms), values.col_range(q * pitch, cols), Update::add);
      }
    }
  });
}

// Reads one row of `values` as a matrix, whose columns include the padding.
View unfold(View values, Index point, Index rows) {
  const Index cols = values.cols / rows;
  return {values.field, values.row(point).data, rows, cols, values.field->row_bytes(cols)};
}

// Room for the values of all pieces, with a row for each point. Unlike a Matrix of bits it is not cleared, since the
// padding never reaches a result. One more cache line in each row keeps the values of a piece from competing for the
// same places in the cache.
struct Room : View {
  Room(const Field& field, Index points, Index cols)
      : View{&field, nullptr, points, cols, round_up(field.row_bytes(cols), 64) + 64},
        buffer(Buffer::of_size(static_cast<double>(points) * static_cast<double>(stride), Buffer::Fill::undefined)) {
    data = buffer.data();
  }
  Buffer buffer;
};

// Both methods have three steps. A matrix maps the coefficients of the pieces of each factor to values. The values for
// one point form two matrices, which are multiplied. A third matrix maps those products to pieces of the result.
struct Plan {
  Matrix left_map, right_map, result_map;
  std::vector<Piece> left, right, result;
  Index left_rows, right_rows;  // of the matrices that are multiplied
};

// The values take several times the room of the coefficients. So a wide b is taken in strips of columns, and otherwise
// a tall left matrix is taken in bands of rows.
void add_points(PolyMatrix& c, Index low, const Plan& plan, const PolyMatrix& a, const PolyMatrix& b, Index first,
                Index points) {
  const Field& field = a.field();
  const Index widest = std::max(strip_cols(field), 4 * std::min(plan.left_rows, plan.right_rows));
  const Index width =
      std::min(b.cols(), round_up(ceil_div(b.cols(), ceil_div(b.cols(), widest)), strip_cols(field) / 2));
  const Index bands = width < b.cols() ? 1 : std::max<Index>(1, plan.left_rows / std::max(strip_cols(field), a.cols()));
  const Index height = ceil_div(plan.left_rows, bands);
  const Index left_pieces = std::ssize(plan.left) / plan.left_rows;  // in each row of the matrices that are multiplied
  const Index result_pieces = std::ssize(plan.result) / plan.left_rows;
  const Room left_room(field, points, height * left_pieces * field.padded_cols(a.cols()));
  const Room right_room(field, points, std::ssize(plan.right) * field.padded_cols(width));
  const Room result_room(field, points, height * result_pieces * field.padded_cols(width));
  for (Index first_row = 0; first_row < plan.left_rows; first_row += height) {
    const Index rows = std::min(height, plan.left_rows - first_row);
    const View left = left_room.col_range(0, rows * left_pieces * field.padded_cols(a.cols()));
    map_pieces(left, plan.left_map.row_range(first, points), a,
               std::span(plan.left).subspan(first_row * left_pieces, rows * left_pieces), 0, a.cols());
    const auto targets = std::span(plan.result).subspan(first_row * result_pieces, rows * result_pieces);
    for (Index first_col = 0; first_col < b.cols(); first_col += width) {
      const Index cols = std::min(width, b.cols() - first_col);
      const View right = right_room.col_range(0, std::ssize(plan.right) * field.padded_cols(cols));
      const View result = result_room.col_range(0, std::ssize(targets) * field.padded_cols(cols));
      if (first_row == 0) map_pieces(right, plan.right_map.row_range(first, points), b, plan.right, first_col, cols);
      parallel_each(points, field.product_cycles(rows, plan.right_rows, right.cols / plan.right_rows), [&](Index i) {
        multiply(unfold(result, i, rows), unfold(left, i, rows), unfold(right, i, plan.right_rows));
      });
      add_pieces(c, low, plan.result_map.col_range(first, points), result, targets, first_col, cols);
    }
  }
}

// Many points are taken in groups, for the same reason.
PolyMatrix carry_out(const Plan& plan, const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  Indices lengths(high.begin(), high.end());
  for (Index& length : lengths) length = std::max<Index>(0, length - low);
  PolyMatrix c(a.field(), lengths, b.cols());
  const Index points = plan.left_map.rows;
  const Index group = ceil_div(points, ceil_div(points, polymat_cutoffs.evaluation_points));
  for (Index first = 0; first < points; first += group)
    add_points(c, low, plan, a, b, first, std::min(group, points - first));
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
  const Index inner = a.field().padded_cols(b.rows());
  const ProductFormula formula = formula_for(a.field(), a_piece, b_piece);
  Plan plan{Matrix(formula.evaluation.col_range(0, a_piece)),
            Matrix(formula.evaluation.col_range(0, b_piece)),
            Matrix(formula.interpolation.row_range(skipped, std::min(points, largest(high)) - skipped)),
            pieces_of(a_counts, 0, a_piece),
            pieces_of(Indices(inner, b_count), 0, b_piece),
            {},
            sum(a_counts),
            inner};
  for (const auto& [row, degree] : plan.left) {
    for (Index q = 0; q < b_count; ++q) plan.result.push_back({row, degree + q * b_piece + skipped});
  }
  return carry_out(plan, a, b, low, high);
}

// Let a piece of b have the length L. Coefficient t of a piece of the slice is the sum of w[t + s] b[L - 1 - s] over s,
// where the window w is some consecutive coefficients of a. Choose weights for which w[t] is the sum of weight[i] x^t
// over the points x. Coefficient t is then the sum of x^t weight[i] r(x), where r is the piece of b reversed. So a
// window needs no more points than it has coefficients, where its whole product with the piece would need L - 1 more.
// The same transposition works for every formula.
PolyMatrix slice_by_windows(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index piece) {
  const Index c_piece = std::min(piece, largest(high) - low);
  const Index b_piece = std::min(piece, b.length());
  Indices c_counts(high.begin(), high.end());
  for (Index& count : c_counts) count = ceil_div(std::max<Index>(0, count - low), c_piece);
  const Index b_count = ceil_div(b.length(), b_piece);
  const Index inner = a.field().padded_cols(b.rows());
  const ProductFormula formula = formula_for(a.field(), c_piece, b_piece);
  const Matrix powers = transposed(formula.evaluation);
  Plan plan{transposed(formula.interpolation),
            transposed(powers.every(b_piece - 1, -1, b_piece)),
            Matrix(powers.row_range(0, c_piece)),
            {},
            {},
            pieces_of(c_counts, low, c_piece),
            sum(c_counts),
            b_count * inner};
  for (const auto& [row, degree] : plan.result) {
    for (Index q = 1; q <= b_count; ++q) plan.left.push_back({row, degree - q * b_piece + 1});
  }
  for (Index q = 0; q < b_count; ++q) {
    for (Index i = 0; i < inner; ++i) plan.right.push_back({i, q * b_piece});
  }
  return carry_out(plan, a, b, low, high);
}

PolyMatrix product_by_evaluation(const PolyMatrix& a, const PolyMatrix& b, Index piece) {
  return slice_by_evaluation(a, b, 0, product_lengths(a, b), piece);
}

}  // namespace sage_krylov
