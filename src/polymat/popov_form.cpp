#include "polymat/popov_form.hpp"

#include <algorithm>

#include "polymat/hermite_form.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product.hpp"
#include "polymat/reduction.hpp"
#include "polymat/relation_basis.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// For a reduced basis B, the null space of B on top of -I consists of the rows (u, u B). No u has a higher degree than
// u B, so with the least shift on the columns of u, all pivots lie in u B.
RowForm form_by_kernel(const PolyMatrix& a, IndexSpan shift, bool with_transformation) {
  Reduction reduction(copy_of(a), with_transformation);
  reduction.reduce(Indices(a.cols(), 0));
  const Index rank = reduction.rows().rows();
  Indices extended(rank, 0);
  extended.insert(extended.end(), shift.begin(), shift.end());
  const CompactMatrix kernel = minimal_kernel_basis(
      stacked(reduction.rows(), negated(PolyMatrix::identity(a.field(), a.cols()))), extended, Form::popov);
  if (with_transformation) reduction.transform(by_rows(col_range(kernel, 0, rank)));
  return {col_range(kernel, rank, a.cols()), std::move(reduction).result().transformation};
}

// Most columns of a square Hermite form H are usually those of the identity. Let K be the others. A row p lies in the
// module of H exactly if p (I - H), in the columns K, lies in the module of the block of H in the rows and columns K.
CompactMatrix form_by_relations(const PolyMatrix& columns, IndexSpan shift) {
  const Indices nontrivial = positions_above(columns.lengths(), 1);
  const PolyMatrix rest = combined(PolyMatrix::identity(columns.field(), columns.rows()), Update::subtract, columns);
  return minimal_relation_basis(transposed(select_rows(rest, nontrivial)),
                                transposed(select_cols(select_rows(columns, nontrivial), nontrivial)), shift, Form::popov);
}

// The Hermite form is taken for the columns in the order of falling shift. It is given by its columns, and is the
// Popov form itself if each pivot outweighs all the later columns that are not those of the identity.
RowForm form_for_wide_shift(const PolyMatrix& a, IndexSpan shift, bool with_transformation) {
  const Indices falling = decreasing_order(shift);
  RowForm hermite = hermite_form(select_cols(a, falling), with_transformation);
  const PolyMatrix sorted = by_columns(std::move(hermite.form));
  const Indices pivots = echelon_pivots(sorted);
  bool is_popov = true;
  for (Index j = a.cols() - 1, i = sorted.cols() - 1, heaviest = -1; j >= 0; --j) {
    const Index weight = sorted.lengths()[j] + shift[falling[j]];
    const bool is_pivot = i >= 0 && pivots[i] == j;
    if (is_pivot) is_popov = is_popov && weight > heaviest, --i;
    if (sorted.lengths()[j] > (is_pivot ? 1 : 0)) heaviest = std::max(heaviest, weight - (is_pivot ? 1 : 0));
  }
  if (!is_popov && (with_transformation || sorted.cols() < a.cols())) return form_by_kernel(a, shift, with_transformation);
  const Indices order = increasing_order(pick(falling, pivots));
  PolyMatrix columns = select_cols(select_rows(sorted, increasing_order(falling)), order);
  if (!is_popov) return {form_by_relations(columns, shift), {}};
  if (!with_transformation) return {{std::move(columns), true}, {}};
  Indices rows = index_range(0, a.rows());
  std::ranges::copy(order, rows.begin());
  return {{std::move(columns), true}, select_rows(hermite.transformation, rows)};
}

}  // namespace

RowForm popov_form(const PolyMatrix& a, IndexSpan shift, Form form, bool with_transformation) {
  const Phase phase("row reduction");
  const Indices bounded = bounded_shift(shift, a.cols(), minor_degree_bound(a));
  if (!is_narrow(bounded, a.length()) && !is_reduced(a, bounded))
    return form_for_wide_shift(a, bounded, with_transformation);
  Reduction reduction(copy_of(a), with_transformation);
  reduction.bring_to(form, bounded);
  return std::move(reduction).result();
}

}  // namespace sage_krylov
