#include <algorithm>

#include "dense/entries.hpp"
#include "dense/products/zero_blocks.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product.hpp"

namespace sage_krylov {

// Let r[t] be the vectors of coefficients of a row of a. Coefficient t of that row times a piece of b is a dense
// product. Its left factor is the window (r[t - piece + 1], .., r[t]), and its right factor is the coefficients of the
// piece, stacked from the highest to the lowest. If piece - 1 zero vectors are put around each row, then all the
// windows are the overlapping rows of one view, and need not be copied.
PolyMatrix product_by_convolution(const PolyMatrix& a, const PolyMatrix& b, Index piece) {
  const Field& field = a.field();
  Indices spans = a.lengths();
  for (Index& span : spans) span += span > 0 ? piece - 1 : 0;
  const Indices starts = offsets_of(spans);
  const Matrix padded(field, starts.back() + piece - 1, a.cols());
  for (Index i = 0; i < a.rows(); ++i) copy(padded.row_range(starts[i] + piece - 1, a.lengths()[i]), a.row(i));
  const Index width = field.padded_cols(a.cols());
  const ConstView windows{&field, padded.data, starts.back(), piece * width, padded.stride};

  // If b has few columns, several pieces are put side by side, because a wide dense product is more efficient.
  const Index n = b.cols();
  const Index pieces = ceil_div(b.length(), piece);
  const Index group = std::max<Index>(1, polymat_cutoffs.convolution_cols / n);
  PolyMatrix c = room_for_product(a, b);
  for (Index first = 0; first < pieces; first += group) {
    const Index count = std::min(group, pieces - first);
    const Matrix right(field, piece * width, count * n);
    for (Index i = 0; i < b.rows(); ++i) {
      for (Index q = 0; q < count && (first + q) * piece < b.lengths()[i]; ++q) {
        const ConstView rest = b.row(i).rows_from((first + q) * piece);
        const Index terms = std::min(piece, rest.rows);
        copy(right.col_range(q * n, n).every((piece - 1) * width + i, -width, terms), rest.row_range(0, terms));
      }
    }
    const Matrix terms = Matrix::undefined(field, windows.rows, right.cols);
    multiply_skipping_zeros(terms, windows, right, Update::assign);
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index q = 0; q < count; ++q)
        add_terms(c, i, (first + q) * piece, terms.block(starts[i], q * n, spans[i], n));
    }
  }
  c.trim();
  return c;
}

}  // namespace sage_krylov
