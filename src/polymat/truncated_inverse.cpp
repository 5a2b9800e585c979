#include "polymat/truncated_inverse.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/series_solver.hpp"

namespace sage_krylov {
namespace {

// Cuts the long rows of P into pieces. Let P have size m, and let t be the mean degree of its rows. The result has size
// at most 2 m and degree below 2 t, and the top left block of its inverse is P^-1.
//
// For example, a row p0 + x^t p1 + x^(2t) p2 becomes the three rows (p0, -x^t, 0), (p1, 1, -x^t) and (p2, 0, 1), whose
// last two entries are in new columns. The block of the new rows and columns is invertible at 0, and its Schur
// complement is P.
PolyMatrix partial_linearization(const PolyMatrix& p) {
  const Index m = p.rows();
  const Indices degrees = row_degrees(p);
  const Index t = std::max<Index>(1, ceil_div(sum(degrees), m));
  // Rows a little above the mean are not worth cutting.
  if (p.length() <= 2 * t) return copy_of(p);
  Indices extra = degrees;
  for (Index& count : extra) count = std::max<Index>(0, ceil_div(count, t) - 1);
  const Indices starts = offsets_of(extra);
  const Index size = m + starts.back();

  const Matrix minus_one = negated(Matrix::identity(p.field(), 1));
  PolyMatrix result(p.field(), Indices(size, t + 1), size);
  for (Index i = 0; i < m; ++i) {
    for (Index k = 0; k <= extra[i]; ++k) {
      const Index next = m + starts[i] + k;
      const View row = result.row(k == 0 ? i : next - 1);
      const Index terms = k < extra[i] ? t : p.lengths()[i] - k * t;
      copy(row.block(0, 0, terms, m), p.row(i).row_range(k * t, terms));
      if (k > 0) set_entry(row, 0, next - 1, 1);
      if (k < extra[i]) copy(row.at(t, next), minus_one);
    }
  }
  result.trim();
  return result;
}

}  // namespace

PolyMatrix truncated_inverse(const PolyMatrix& p, IndexSpan orders) {
  require_square(p);
  require_orders(orders, p.rows());
  if (p.rows() == 0) return {p.field(), {}, 0};
  // The inverse of a constant matrix has one term, however many are asked for.
  Indices needed(orders.begin(), orders.end());
  double terms = 0;
  for (Index& order : needed) {
    if (p.length() == 1) order = std::min<Index>(order, 1);
    terms += static_cast<double>(order);
  }
  require_memory(8 * p.field().matrix_bytes(terms, static_cast<double>(p.cols())));
  try {
    const PolyMatrix linearized = partial_linearization(slice(p, 0, std::max<Index>(1, largest(needed))));
    return col_range(inverse_rows(linearized, needed), 0, p.cols());
  } catch (const SingularMatrix&) {
    throw std::invalid_argument("P(0) is not invertible, so the inverse of P is not a power series");
  }
}

}  // namespace sage_krylov
