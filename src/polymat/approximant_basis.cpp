#include "polymat/approximant_basis.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"

namespace sage_krylov {
namespace {

// Raises the order by one in each step. A row of `work` belongs to one row p of the basis. It holds the coefficients of
// p F that are not yet zero, followed by the coefficients of p. In each step, the rows of low degree are used to cancel
// the next coefficient of p F in as many other rows as possible. They are then multiplied by x themselves.
MinimalBasis iterate_orders(const PolyMatrix& f, Index order, Indices degrees) {
  const Field& field = f.field();
  const Index m = f.rows();
  const Index n = f.cols();
  Matrix work(field, m, order * n + m);
  for (Index i = 0; i < m; ++i) {
    for (Index t = 0; t < std::min(order, f.lengths()[i]); ++t) copy(work.block(i, t * n, 1, n), f.row(i).row(t));
    set_entry(work, i, order * n + i, 1);
  }
  for (Index left = order; left > 0; --left) {
    Indices rising = decreasing_order(degrees);
    std::ranges::reverse(rising);
    Echelon echelon(field, n);
    const Echelon::Outcome outcome = echelon.insert(gather_rows(work.col_range(0, n), rising));
    const Indices kept = pick(rising, outcome.kept);
    const Indices others = pick(rising, outcome.dependent);
    const Matrix pivots = gather_rows(work, kept);

    const Index residual = (left - 1) * n;
    const Index basis = work.cols - left * n;
    const Index new_basis = is_zero(pivots.cols_from(work.cols - m)) ? basis : basis + m;
    Matrix next(field, m, residual + new_basis);
    const View top = next.row_range(0, pivots.rows);
    const View bottom = next.rows_from(pivots.rows).col_range(0, residual + basis);
    copy(top.col_range(0, residual), pivots.col_range(0, residual));
    copy(top.cols_from(residual + m), pivots.col_range(left * n, new_basis - m));
    gather_rows(bottom, work.cols_from(n), others);
    multiply(bottom, echelon.combinations(outcome.relations), pivots.cols_from(n), Update::subtract);
    work = std::move(next);

    Indices moved = pick(degrees, kept);
    for (Index& degree : moved) ++degree;
    for (const Index i : others) moved.push_back(degrees[i]);
    degrees = std::move(moved);
  }
  const Index length = m > 0 ? work.cols / m : 0;
  Matrix coefficients = Matrix::undefined(field, m * length, m);
  for (Index t = 0; t < length; ++t) copy(coefficients.every(t, length, m), work.col_range(t * m, m));
  return {{std::move(coefficients), Indices(m, length)}, std::move(degrees)};
}

}  // namespace

MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift) {
  if (f.length() == 0) return {PolyMatrix::constant(Matrix::identity(f.field(), f.rows())), std::move(shift)};
  if (order <= polymat_cutoffs.iterative_order) return iterate_orders(f, order, std::move(shift));

  const Index half = order / 2;
  MinimalBasis first = approximant_basis(slice(f, 0, half), half, std::move(shift));
  const PolyMatrix residual = product_slice(first.basis, f, half, order);
  MinimalBasis second = approximant_basis(residual, order - half, std::move(first.degrees));
  return {product(second.basis, first.basis), std::move(second.degrees)};
}

}  // namespace sage_krylov
