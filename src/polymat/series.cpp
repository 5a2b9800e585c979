#include "polymat/series.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "polymat/approximant_basis.hpp"
#include "polymat/determinant.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

void require_positive(Index order) {
  if (order <= 0) throw std::invalid_argument("the order must be positive, not " + std::to_string(order));
}

// If Q A = I + x^k E, then Q - x^k E Q is A^-1 modulo x^(2k).
PolyMatrix newton_inverse(const PolyMatrix& a, Index order) {
  if (order <= 1) return PolyMatrix::constant(inverse(a.coefficient(0)));
  const Index known = ceil_div(order, 2);
  const PolyMatrix q = newton_inverse(a, known);
  const PolyMatrix error = product_slice(q, a, known, order);
  return combined(q, Update::subtract, product_slice(error, q, 0, order - known), known);
}

// If the determinant of A is a constant, then B A^-1 is a matrix of polynomials, and an order of any size can be
// served. Otherwise the result is taken to have all its terms.
Index needed_order(const PolyMatrix& a, Index b_rows, Index b_length, Index order) {
  const Index enough = sum(row_degrees(a)) + b_length + 1;
  if (order / 16 > enough && determinant(a).degree() <= 0) return enough;
  const double terms = static_cast<double>(b_rows) * static_cast<double>(order);
  require_memory(8 * a.field().matrix_bytes(terms, static_cast<double>(a.cols())));
  return order;
}

// The rows (X, I) are approximants of A on top of -B. The shift makes them the last rows of the basis, if they exist.
std::optional<PolyMatrix> solve_by_approximants(const PolyMatrix& a, const PolyMatrix& b, Index order) {
  Indices shift(a.rows(), 0);
  shift.resize(a.rows() + b.rows(), order);
  const CompactMatrix basis =
      minimal_approximant_basis(stacked(a, negated(b)), Indices(a.cols(), order), shift, Form::weak_popov);
  if (by_columns(col_range(basis, a.rows(), b.rows())).length() > 1) return std::nullopt;
  const Indices rows = index_range(a.rows(), b.rows());
  const CompactMatrix left = col_range(basis, 0, a.rows());
  return slice(left.is_transposed ? transposed(select_cols(left.stored, rows)) : select_rows(left.stored, rows), 0,
               order);
}

}  // namespace

PolyMatrix inverse_series(const PolyMatrix& a, Index order) {
  require_square(a);
  require_positive(order);
  return newton_inverse(a, needed_order(a, a.rows(), 1, order));
}

// The terms are found in blocks. Those are so short that the inverse takes no more room than the result does.
PolyMatrix divide_series(const PolyMatrix& b, const PolyMatrix& a, IndexSpan orders) {
  const Index order = largest(orders);
  const Index block = std::min(order, std::max(a.length(), ceil_div(sum(orders), a.rows())));
  const PolyMatrix inverse = newton_inverse(a, block);
  PolyMatrix result(a.field(), orders, a.cols());
  PolyMatrix carry = PolyMatrix::zero(a.field(), b.rows(), a.cols());
  Indices wanted(orders.size());
  for (Index low = 0; low < order; low += block) {
    for (Index i = 0; i < b.rows(); ++i) wanted[i] = std::min(block, orders[i] - low);
    const PolyMatrix terms =
        product_slice(combined(slice(b, low, low + block), Update::subtract, carry), inverse, 0, wanted);
    for (Index i = 0; i < b.rows(); ++i) add_terms(result, i, low, terms.row(i));
    if (low + block < order) carry = product_slice(terms, a, block, 2 * block);
    report_progress(low, order);
  }
  result.trim();
  return result;
}

std::optional<PolyMatrix> solve_left_series(const PolyMatrix& a, const PolyMatrix& b, Index order) {
  require_same_cols(a, b);
  require_positive(order);
  const Phase phase("series solution");
  if (b.length() == 0) return PolyMatrix::zero(a.field(), b.rows(), a.rows());
  if (a.rows() != a.cols() || !has_independent_rows(a.coefficient(0))) return solve_by_approximants(a, b, order);
  return divide_series(b, a, Indices(b.rows(), needed_order(a, b.rows(), b.length(), order)));
}

}  // namespace sage_krylov
