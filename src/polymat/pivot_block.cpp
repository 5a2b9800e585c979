#include "polymat/pivot_block.hpp"

#include <algorithm>

#include "polymat/division.hpp"
#include "polymat/product.hpp"
#include "polymat/rank.hpp"
#include "polymat/reduction.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov {

RowForm form_by_block(const PolyMatrix& a, IndexSpan preferred, bool with_transformation, const BlockForm& block_form) {
  Reduction reduction(copy_of(a), with_transformation);
  reduction.reduce(Indices(a.cols(), 0));
  Indices pivots = index_range(0, a.cols());
  if (reduction.rows().rows() < a.cols())
    pivots = pick(preferred, column_rank_profile(select_cols(reduction.rows(), preferred)));
  std::ranges::sort(pivots);
  Indices shift(a.cols(), -beyond_all_degrees);
  for (const Index j : pivots) shift[j] = 0;
  reduction.bring_to(Form::popov, shift);

  const PolyMatrix block = select_cols(reduction.rows(), pivots);
  PolyMatrix columns = block_form(block, pivots);
  if (!with_transformation && block.cols() == a.cols()) return {{std::move(columns), true}, {}};

  const PolyMatrix factor = reduced_quotient(transposed(columns), block);
  Indices all = other_positions(pivots, a.cols());
  columns = stacked(transposed(product(factor, select_cols(reduction.rows(), all))), columns);
  all.insert(all.end(), pivots.begin(), pivots.end());
  reduction.transform(factor);
  return {{select_rows(columns, increasing_order(all)), true}, std::move(reduction).result().transformation};
}

}  // namespace sage_krylov
