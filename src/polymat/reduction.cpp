#include "polymat/reduction.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/approximant_basis.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov {
namespace {

Indices last_columns(ConstView a) {
  Indices columns;
  for (Index i = 0; i < a.rows; ++i) columns.push_back(last_nonzero(a.row(i)));
  return columns;
}

// Subtracts multiples of earlier rows from later ones, until no two of these independent rows end in the same column.
void end_apart(View rows) {
  if (rows.rows <= 1) return;
  const View top = rows.row_range(0, rows.rows / 2);
  const View bottom = rows.rows_from(top.rows);
  end_apart(top);
  const Indices ends = last_columns(top);
  multiply(bottom, Echelon::of_invertible(gather_cols(top, ends)).divide_right(gather_cols(bottom, ends)), top,
           Update::subtract);
  end_apart(bottom);
}

}  // namespace

bool is_reduced(const PolyMatrix& a, IndexSpan shift) {
  return has_independent_rows(leading_matrix(a, shifted_degrees(a, shift), shift));
}

Reduction::Reduction(PolyMatrix a, bool with_transformation)
    : rows_(std::move(a)), kernel_(rows_.field(), {}, rows_.rows()) {
  if (with_transformation) transformation_ = PolyMatrix::identity(rows_.field(), rows_.rows());
}

void Reduction::transform(const PolyMatrix& u) {
  if (transformation_) transformation_ = product(u, *transformation_);
}

void Reduction::apply(const PolyMatrix& u) {
  rows_ = product(u, rows_);
  transform(u);
}

void Reduction::keep_rows(IndexSpan positions) {
  if (transformation_) {
    kernel_ = stacked(kernel_, select_rows(*transformation_, other_positions(positions, rows_.rows())));
    transformation_ = select_rows(*transformation_, positions);
  }
  rows_ = select_rows(rows_, positions);
}

// Read from the top, the leading matrix is a constant term. To lower the degree of a row is then to cancel its constant
// term with rows of no higher degree, which is what a step of an approximant basis does. So a basis at order k, read
// from the top again, carries out k such steps at once. The order grows until it reaches the mean length of the rows.
void Reduction::reduce(IndexSpan shift) {
  // The basis has a row and a column for each row. So a tall matrix is first reduced in parts, if nothing forbids it.
  if (const Index half = rows_.rows() / 2; !transformation_ && half > rows_.cols() + polymat_cutoffs.tall_rows) {
    Reduction top(select_rows(rows_, index_range(0, half)), false);
    Reduction bottom(select_rows(rows_, index_range(half, rows_.rows() - half)), false);
    top.reduce(shift);
    bottom.reduce(shift);
    rows_ = stacked(top.rows_, bottom.rows_);
  }
  for (Index order = 1;; order *= 4) {
    if (std::ranges::count(rows_.lengths(), 0) > 0) keep_rows(positions_above(rows_.lengths(), 0));
    const Indices degrees = shifted_degrees(rows_, shift);
    if (has_independent_rows(leading_matrix(rows_, degrees, shift))) return;
    order = std::min(order, std::max(polymat_cutoffs.iterative_order, sum(rows_.lengths()) / rows_.rows()));
    const MinimalBasis steps = approximant_basis(mirrored(rows_, degrees, shift, order), order, degrees);
    apply(mirrored(steps.basis, steps.degrees, degrees));
  }
}

// Makes the pivots of reduced rows lie in different columns, and returns those.
Indices Reduction::separate_pivots(IndexSpan shift) {
  const Indices degrees = shifted_degrees(rows_, shift);
  const Matrix leading = leading_matrix(rows_, degrees, shift);
  Indices pivots = last_columns(leading);
  if (std::ssize(other_positions(pivots, leading.cols)) > leading.cols - leading.rows) {
    const Indices rising = increasing_order(degrees);
    const Matrix sorted = gather_rows(leading, rising);
    end_apart(sorted);
    const Matrix wanted = Matrix::undefined(rows_.field(), leading.rows, leading.cols);
    scatter_rows(wanted, sorted, rising);
    pivots = last_columns(wanted);
    const Matrix steps = Echelon::of_invertible(gather_cols(leading, pivots)).divide_right(gather_cols(wanted, pivots));
    apply(mirrored(PolyMatrix::constant(steps), degrees, degrees));
  }
  return pivots;
}

// The Popov form has the same pivots as the weak one, with the same degrees. So it is reduced for the shift that has
// the negatives of those degrees, and its leading matrix for that shift is the identity.
void Reduction::bring_to(Form form, IndexSpan shift) {
  reduce(shift);
  Indices pivots = separate_pivots(shift);
  if (form == Form::reduced) return;
  if (!std::ranges::is_sorted(pivots)) keep_rows(increasing_order(pivots));
  std::ranges::sort(pivots);
  if (form == Form::weak_popov) return;
  const Indices degrees = shifted_degrees(rows_, shift);
  Indices negatives(rows_.cols(), -beyond_all_degrees);
  for (Index i = 0; i < rows_.rows(); ++i) negatives[pivots[i]] = shift[pivots[i]] - degrees[i];
  reduce(negatives);
  const Matrix leading = gather_cols(leading_matrix(rows_, Indices(rows_.rows(), 0), negatives), pivots);
  if (!equal(leading, Matrix::identity(rows_.field(), leading.rows))) apply(PolyMatrix::constant(inverse(leading)));
}

RowForm Reduction::result() && {
  return {{std::move(rows_)}, transformation_ ? stacked(*transformation_, kernel_) : PolyMatrix()};
}

RowForm form_by_reduction(PolyMatrix a, IndexSpan shift, Form form, bool with_transformation) {
  Reduction reduction(std::move(a), with_transformation);
  reduction.bring_to(form, shift);
  return std::move(reduction).result();
}

}  // namespace sage_krylov
