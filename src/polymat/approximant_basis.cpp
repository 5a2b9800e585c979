#include "polymat/approximant_basis.hpp"

#include <algorithm>
#include <optional>

#include "dense/echelon.hpp"
#include "polymat/approximant_steps.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// If P is a basis for the first half of the order, then the rest of P F is the residual. A basis for the residual, with
// the s-degrees of P as its shift, times P is a basis for the whole order. Products keep the weak Popov form.
class Halving {
 public:
  // The bases are held as their transposes if that is asked for.
  Halving(IndexSpan orders, bool is_transposed) : total_(largest(orders)), is_transposed_(is_transposed) {}

  // If `corner` is given, only that many rows and columns at the top left of the basis are needed.
  MinimalBasis solve(const PolyMatrix& f, IndexSpan orders, Indices shift, std::optional<Index> corner = {}) {
    const Index order = largest(orders);
    if (f.length() == 0 || order <= polymat_cutoffs.iterative_order) {
      report_progress(done_ += order, total_);
      if (f.length() == 0) return {PolyMatrix::identity(f.field(), f.rows()), std::move(shift)};
      MinimalBasis result = approximants_by_steps(f, orders, std::move(shift));
      if (is_transposed_) result.basis = transposed(result.basis);
      return result;
    }
    const Index half = order / 2;
    Indices early(orders.begin(), orders.end());
    for (Index& value : early) value = std::min(value, half);
    MinimalBasis first = solve(slice(f, 0, half), early, std::move(shift));

    const Indices cols = positions_above(orders, half);
    Indices late = pick(orders, cols);
    for (Index& value : late) value -= half;
    MinimalBasis second = solve(std::ssize(cols) < f.cols() ? residual(first.basis, select_cols(f, cols), half, order)
                                                            : residual(first.basis, f, half, order),
                                late, std::move(first.degrees));
    if (corner) {
      first.basis = col_range(first.basis, 0, *corner);
      second.basis = select_rows(second.basis, index_range(0, *corner));
    }
    return {is_transposed_ ? product(first.basis, second.basis) : product(second.basis, first.basis),
            std::move(second.degrees)};
  }

 private:
  [[nodiscard]] PolyMatrix residual(const PolyMatrix& basis, const PolyMatrix& f, Index low, Index high) const {
    return is_transposed_ ? transposed(product_slice(transposed(f), basis, low, high))
                          : product_slice(basis, f, low, high);
  }

  Index total_;
  Index done_ = 0;
  bool is_transposed_;
};

// A zero column sets no condition. Each other one adds at most its order to the degree of the determinant.
Indices needed_orders(const PolyMatrix& f, IndexSpan orders) {
  require_orders(orders, f.cols());
  Indices needed = column_lengths(f);
  double total = 0;
  for (Index j = 0; j < f.cols(); ++j) total += static_cast<double>(needed[j] = needed[j] > 0 ? orders[j] : 0);
  const auto m = static_cast<double>(f.rows());
  require_memory(8 * f.field().matrix_bytes(m + std::min(total, m * static_cast<double>(largest(needed))), m));
  return needed;
}

}  // namespace

MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift) {
  const Indices orders(f.cols(), order);
  return Halving(orders, false).solve(f, orders, std::move(shift));
}

MinimalBasis approximant_corner(const PolyMatrix& f, Index order, Index size) {
  const Indices orders(f.cols(), order);
  MinimalBasis found = Halving(orders, false).solve(f, orders, Indices(f.rows(), 0), size);
  return {select_rows(col_range(found.basis, 0, size), index_range(0, size)), std::move(found.degrees)};
}

// All bases in weak Popov form have pivots of the same degrees. With the negatives of those as the shift, a reduced
// basis is the Popov form times a constant matrix. The first basis often is such a basis already.
CompactMatrix minimal_approximant_basis(const PolyMatrix& f, IndexSpan orders, IndexSpan shift, Form form) {
  const Phase phase("approximant basis");
  const Indices needed = needed_orders(f, orders);
  const Indices bounded = bounded_shift(shift, f.rows(), largest(needed));
  const bool is_wide = !is_narrow(bounded, sum(needed) / std::max<Index>(1, f.rows()));
  MinimalBasis weak = Halving(needed, is_wide).solve(f, needed, bounded);
  CompactMatrix basis{std::move(weak.basis), is_wide};
  if (form != Form::popov) return basis;

  Indices lengths(f.rows());
  Indices negatives(f.rows());
  for (Index j = 0; j < f.rows(); ++j) {
    negatives[j] = bounded[j] - weak.degrees[j];
    lengths[j] = 1 - negatives[j];
  }
  if ((is_wide ? basis.stored.lengths() : column_lengths(basis.stored)) != lengths) {
    basis = {};
    basis = {Halving(needed, true).solve(f, needed, negatives).basis, true};
  }
  const PolyMatrix columns = by_columns(std::move(basis));
  const Matrix leading = leading_matrix(columns, row_degrees(columns), Indices(f.rows(), 0));
  return {product(columns, PolyMatrix::constant(inverse(leading))), true};
}

}  // namespace sage_krylov
