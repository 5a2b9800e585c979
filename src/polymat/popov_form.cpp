#include "polymat/popov_form.hpp"

#include <algorithm>

#include "polymat/approximant_basis.hpp"
#include "polymat/known_degrees.hpp"
#include "polymat/pivot_block.hpp"
#include "polymat/product.hpp"
#include "polymat/reduction.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Lists the columns in the order in which they would win the pivot of a row of constants.
Indices falling_order(IndexSpan shift) {
  Indices order = increasing_order(shift);
  std::ranges::reverse(order);
  return order;
}

// Most columns of a square Hermite form H are usually those of the identity. Let K be the others. A row p lies in the
// module of H exactly if p (I - H) + q H_K is zero in the columns K for some q, where H_K has the rows K of H. Such a q
// has a lower degree than p. An approximant (q, p) of a degree below `bound` satisfies that equation if each order is
// the degree of its column plus the bound. So the bound is doubled until the Popov form has enough such rows.
PolyMatrix form_by_approximants(const PolyMatrix& hermite_columns, IndexSpan shift) {
  const Index n = hermite_columns.rows();
  const Indices nontrivial = positions_above(hermite_columns.lengths(), 1);
  const PolyMatrix columns = select_rows(hermite_columns, nontrivial);
  const PolyMatrix rest =
      combined(select_rows(PolyMatrix::identity(columns.field(), n), nontrivial), Update::subtract, columns);
  const PolyMatrix f = stacked(transposed(select_cols(columns, nontrivial)), transposed(rest));
  Indices extended(nontrivial.size(), std::ranges::min(shift));
  extended.insert(extended.end(), shift.begin(), shift.end());
  const Indices of_p = index_range(columns.rows(), n);
  for (Index bound = sum(columns.lengths());; bound *= 2) {
    Indices orders = columns.lengths();
    for (Index& order : orders) order += bound - 1;
    const PolyMatrix basis = select_cols(by_columns(minimal_approximant_basis(f, orders, extended, Form::popov)), of_p);
    if (basis.length() <= bound) return select_rows(basis, of_p);
  }
}

// The Hermite form for the columns in the order of falling shift is the Popov form itself, if each pivot outweighs all
// the later columns that are not those of the identity. This is a BlockForm.
PolyMatrix square_form(const PolyMatrix& m, IndexSpan shift) {
  const Indices falling = falling_order(shift);
  const Indices degrees = pick(degrees_of(upper_hermite_diagonal(select_cols(m, falling))), increasing_order(falling));
  PolyMatrix columns = basis_with_degrees(m, degrees);
  Index heaviest = -1;
  for (const Index j : increasing_order(shift)) {
    if (degrees[j] + shift[j] <= heaviest) return form_by_approximants(columns, shift);
    if (degrees[j] > 0) heaviest = degrees[j] - 1 + shift[j];
  }
  return columns;
}

// The pivots most often lie in the independent columns of the highest shifts. If they do not, then the sum of the
// s-degrees is too high by no more than the degree of a minor, and a reduction mends that.
RowForm form_for_wide_shift(const PolyMatrix& a, IndexSpan shift, bool with_transformation) {
  RowForm guess = form_by_block(a, falling_order(shift), with_transformation,
                                [&](const PolyMatrix& m, IndexSpan cols) { return square_form(m, pick(shift, cols)); });
  const Index rank = guess.form.stored.cols();
  if (rank == a.cols()) return guess;
  RowForm result = form_by_reduction(by_rows(std::move(guess.form)), shift, Form::popov, with_transformation);
  if (with_transformation) {
    result.transformation =
        stacked(product(result.transformation, select_rows(guess.transformation, index_range(0, rank))),
                select_rows(guess.transformation, index_range(rank, a.rows() - rank)));
  }
  return result;
}

}  // namespace

RowForm popov_form(const PolyMatrix& a, IndexSpan shift, Form form, bool with_transformation) {
  const Phase phase("row reduction");
  const Index bound = minor_degree_bound(a);
  const Indices bounded = bounded_shift(shift, a.cols(), bound);
  if (is_narrow(bounded, bound / std::max<Index>(1, std::min(a.rows(), a.cols()))) || is_reduced(a, bounded))
    return form_by_reduction(copy_of(a), bounded, form, with_transformation);
  return form_for_wide_shift(a, bounded, with_transformation);
}

}  // namespace sage_krylov
