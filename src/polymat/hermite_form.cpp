#include "polymat/hermite_form.hpp"

#include "dense/entries.hpp"
#include "polymat/division.hpp"
#include "polymat/known_degrees.hpp"
#include "polymat/product.hpp"
#include "polymat/rank.hpp"
#include "polymat/reduction.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

// The columns of the pivots are the column rank profile. In those columns, a basis B of the rows is a nonsingular matrix
// M, and the form is the Hermite form H of M. The whole form is then H M^-1 B.
RowForm hermite_form(const PolyMatrix& a, bool with_transformation) {
  const Phase phase("Hermite form");
  Reduction reduction(copy_of(a), with_transformation);
  reduction.reduce(Indices(a.cols(), 0));
  const Indices pivots = column_rank_profile(reduction.rows());
  Indices shift(a.cols(), -beyond_all_degrees);
  for (const Index j : pivots) shift[j] = 0;
  reduction.bring_to(Form::popov, shift);

  const PolyMatrix square = select_cols(reduction.rows(), pivots);
  PolyMatrix columns = basis_with_degrees(square, degrees_of(upper_hermite_diagonal(square)));
  if (!with_transformation && square.cols() == a.cols()) return {{std::move(columns), true}, {}};

  const PolyMatrix factor = reduced_quotient(transposed(columns), square);
  Indices all = other_positions(pivots, a.cols());
  columns = stacked(transposed(product(factor, select_cols(reduction.rows(), all))), columns);
  all.insert(all.end(), pivots.begin(), pivots.end());
  reduction.transform(factor);
  return {{select_rows(columns, increasing_order(all)), true}, std::move(reduction).result().transformation};
}

Indices echelon_pivots(const PolyMatrix& columns) {
  Indices pivots;
  for (Index j = 0; j < columns.rows() && std::ssize(pivots) < columns.cols(); ++j) {
    if (!is_zero(columns.row(j).col_range(std::ssize(pivots), 1))) pivots.push_back(j);
  }
  return pivots;
}

}  // namespace sage_krylov
