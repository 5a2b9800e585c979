#include "dense/elimination/lu.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/elimination/steps.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Row i has its diagonal entry in the column first_col + i, if there is such a column.
void factor(View rows, Index first_col, std::vector<Swap>& swaps, std::vector<Matrix>& inverses) {
  const Index pivots = std::min(rows.rows, rows.cols - first_col);
  const Index base = rows.field->tuning().elimination_rows;
  if (pivots <= base) {
    poll();
    if (pivots == rows.rows && eliminate_in_window(rows, first_col, swaps)) return;
    const Matrix spare = Matrix::undefined(*rows.field, 1, 1);
    for (Index i = 0; i < pivots; ++i) eliminate_by_row(rows, i, first_col + i, swaps, spare);
    return;
  }
  const Index half = round_up(ceil_div(pivots, 2), base);
  const View top = rows.row_range(0, half);
  const View bottom = rows.rows_from(half);
  const Index before_top = std::ssize(swaps);
  factor(top, first_col, swaps, inverses);
  swap_cols(bottom, std::span(swaps).subspan(before_top));
  eliminate_by_block(bottom, top, first_col, inverses);
  const Index before_bottom = std::ssize(swaps);
  factor(bottom, first_col + half, swaps, inverses);
  swap_cols(top, std::span(swaps).subspan(before_bottom));
}

}  // namespace

Indices factor_lu(View a) {
  std::vector<Swap> swaps;
  std::vector<Matrix> inverses;
  factor(a, 0, swaps, inverses);
  Indices order = index_range(0, a.cols);
  for (const auto& [i, j] : swaps) std::swap(order[i], order[j]);
  return order;
}

LuFactors lu_factors(ConstView lu) {
  LuFactors factors{Matrix(lu), Matrix::identity(*lu.field, lu.cols)};
  for (Index i = 0; i < std::min(lu.rows, lu.cols); ++i) {
    copy(factors.upper.row(i).cols_from(i + 1), lu.row(i).cols_from(i + 1));
    set_zero(factors.lower.row(i).cols_from(i + 1));
  }
  return factors;
}

}  // namespace sage_krylov
