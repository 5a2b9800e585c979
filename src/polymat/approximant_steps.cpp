#include "polymat/approximant_steps.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/products/zero_blocks.hpp"

namespace sage_krylov {
namespace {

Matrix widened(ConstView a) {
  Matrix wider(*a.field, a.rows, 2 * a.cols);
  copy(wider.col_range(0, a.cols), a);
  return wider;
}

// Row i of `work_` belongs to row p = P[i] of the basis. It holds the coefficients of p F up to the order, followed by
// those of p. In each step, the rows of low degree are used to cancel the next coefficient of p F in as many other rows
// as possible. They are then multiplied by x themselves. A row only ever receives multiples of rows with a lower
// s-degree, or with the same s-degree and a lower number, so its pivot stays on the diagonal.
class Steps {
 public:
  Steps(const PolyMatrix& f, Index order, Indices shift)
      : m_(f.rows()),
        n_(f.cols()),
        basis_(order * n_),
        end_(basis_ + m_),
        work_(f.field(), m_, basis_ + (ceil_div(order * std::min(m_, n_), m_) + 1) * m_),
        spare_(Matrix::undefined(f.field(), std::min(m_, n_), work_.cols)),
        factors_(Matrix::undefined(f.field(), m_ + 1, 1)),
        degrees_(std::move(shift)),
        rising_(index_range(0, m_)) {
    for (Index i = 0; i < m_; ++i) {
      for (Index t = 0; t < std::min(order, f.lengths()[i]); ++t) copy(work_.block(i, t * n_, 1, n_), f.row(i).row(t));
      set_entry(work_, i, basis_ + i, 1);
    }
  }

  // Cancels coefficient t in those columns.
  void step(Index t, IndexSpan cols) {
    std::ranges::sort(rising_, {}, [&](Index i) { return std::pair(degrees_[i], i); });
    const View live = work_.col_range(t * n_, end_ - t * n_);
    if (spare_.cols < live.cols) spare_ = Matrix::undefined(*live.field, spare_.rows, work_.cols);
    cols.size() == 1 ? cancel_column(live, cols[0]) : cancel_columns(live, cols);
    const Index residual = basis_ - (t + 1) * n_;
    const Index basis = end_ - basis_;
    const Index rank = std::ssize(pivots_);
    const Index kept = is_zero(spare_.block(0, residual + n_ + basis - m_, rank, m_)) ? basis - m_ : basis;
    end_ = basis_ + m_ + kept;
    if (end_ > work_.cols) work_ = widened(work_);
    for (Index r = 0; r < rank; ++r) {
      const Index i = pivots_[r];
      copy(work_.block(i, (t + 1) * n_, 1, residual), spare_.block(r, 0, 1, residual));
      set_zero(work_.block(i, basis_, 1, m_));
      copy(work_.block(i, basis_ + m_, 1, kept), spare_.block(r, residual + n_, 1, kept));
      ++degrees_[i];
    }
  }

  MinimalBasis result() && {
    const Index length = (end_ - basis_) / m_;
    Matrix coefficients = Matrix::undefined(*work_.field, m_ * length, m_);
    for (Index t = 0; t < length; ++t) copy(coefficients.every(t, length, m_), work_.col_range(basis_ + t * m_, m_));
    return {{std::move(coefficients), Indices(m_, length)}, std::move(degrees_)};
  }

 private:
  // Both functions list the rows of low degree in `pivots_`, and copy them to `spare_`.
  void cancel_columns(View live, IndexSpan cols) {
    const Matrix terms = gather_rows(live.col_range(0, n_), rising_);
    Echelon echelon(*live.field, std::ssize(cols));
    const Echelon::Outcome outcome =
        echelon.insert(std::ssize(cols) < n_ ? gather_cols(terms, cols) : ConstView(terms));
    pivots_ = pick(rising_, outcome.kept);
    const View sources = spare_.block(0, 0, echelon.rank(), live.cols);
    gather_rows(sources, live, pivots_);
    if (pivots_.empty() || outcome.dependent.empty()) return;
    const Matrix factors = echelon.combinations(outcome.relations);
    const Indices others = pick(rising_, outcome.dependent);
    if (others == index_range(others[0], factors.rows)) {
      return multiply_skipping_zeros(live.row_range(others[0], factors.rows).cols_from(n_), factors,
                                     sources.cols_from(n_), Update::subtract);
    }
    const Matrix updates = Matrix::undefined(*live.field, factors.rows, live.cols - n_);
    multiply_skipping_zeros(updates, factors, sources.cols_from(n_), Update::assign);
    for (Index r = 0; r < updates.rows; ++r) live.field->subtract(live.row(others[r]).cols_from(n_), updates.row(r));
  }

  // With one column there is nothing to factor, and setting up an Echelon would take most of the time.
  void cancel_column(View live, Index j) {
    const Field& field = *live.field;
    const auto pivot = std::ranges::find_if(rising_, [&](Index i) { return !is_zero(live.at(i, j)); });
    pivots_.clear();
    if (pivot == rising_.end()) return;
    pivots_.push_back(*pivot);
    const View source = spare_.block(0, 0, 1, live.cols);
    copy(source, live.row(*pivot));
    copy(factors_.row_range(0, m_), live.col_range(j, 1));
    copy(factors_.row(m_), factors_.row(*pivot));
    set_zero(factors_.row(*pivot));
    field.invert(factors_.row(m_));
    field.scale(factors_.row_range(0, m_), factors_.row(m_));
    field.subtract_outer(live.cols_from(n_), factors_.row_range(0, m_), source.cols_from(n_));
  }

  Index m_, n_;
  Index basis_, end_;  // the columns of `work_` in which the coefficients of the basis begin and end
  Matrix work_, spare_, factors_;
  Indices degrees_, rising_, pivots_;
};

}  // namespace

MinimalBasis approximants_by_steps(const PolyMatrix& f, IndexSpan orders, Indices shift) {
  const Index order = largest(orders);
  Steps steps(f, order, std::move(shift));
  Indices cols = index_range(0, f.cols());
  for (Index t = 0; t < order; ++t) {
    std::erase_if(cols, [&](Index j) { return orders[j] <= t; });
    steps.step(t, cols);
  }
  return std::move(steps).result();
}

}  // namespace sage_krylov
