#include "dense/elimination/steps.hpp"

#include "dense/cutoffs.hpp"
#include "dense/elimination/triangular.hpp"
#include "dense/product.hpp"
#include "dense/products/zero_blocks.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
void subtract_product(View c, ConstView a, ConstView b) {
  if (c.empty() || a.cols == 0) return;
  const std::optional<std::vector<Swap>> positions = few_entries(a, a.rows * a.cols);
  if (!positions) return multiply(c, a, b, Update::subtract);
  for (const auto& [i, j] : *positions) {
    poll();
    c.field->subtract_outer(c.row(i), a.at(i, j), b.row(j));
  }
}

bool eliminate_by_row(View rows, Index i, Index col, std::vector<Swap>& swaps, View spare_scalar) {
  const Field& field = *rows.field;
  const Index pivot = col + first_nonzero(rows.row(i).cols_from(col));
  if (pivot == rows.cols) return false;
  if (pivot != col) swap_cols(rows, {&swaps.emplace_back(col, pivot), 1});
  const View tail = rows.row(i).cols_from(col + 1);
  const View below = rows.rows_from(i + 1);
  copy(spare_scalar, rows.at(i, col));
  field.invert(spare_scalar);
  field.scale(tail, spare_scalar);
  field.subtract_outer(below.cols_from(col + 1), below.col_range(col, 1), tail);
  return true;
}

// An identity matrix beside the window undergoes the same row operations, and so becomes L^-1.
bool eliminate_in_window(View rows, Index first_col, std::vector<Swap>& swaps) {
  const Field& field = *rows.field;
  const Index r = rows.rows;
  if (r < 3 || rows.cols - first_col < dense_cutoffs.window_ratio * r) return false;
  const Index width = field.has_elements(256) ? r + 2 : 2 * r;
  const Matrix work(field, r + 1, width + r);
  const View window = work.block(0, 0, r, width);
  copy(window, rows.col_range(first_col, width));
  std::vector<Swap> own;
  for (Index i = 0; i < r; ++i) {
    if (is_zero(window.row(i).cols_from(i))) return false;
    set_entry(work, i, width + i, 1);
    eliminate_by_row(work.block(0, 0, r, width + i + 1), i, i, own, work.at(r, 0));
  }
  for (const auto& [j, k] : own) swaps.emplace_back(first_col + j, first_col + k);
  copy(rows.col_range(first_col, width), window);
  const View rest = rows.cols_from(first_col + width);
  multiply(rest, work.block(0, width, r, r), Matrix(ConstView(rest)));
  return true;
}

void eliminate_by_block(View rows, ConstView pivots, Index first_col, std::vector<Matrix>& inverses) {
  const View multipliers = rows.col_range(first_col, pivots.rows);
  const Index end = first_col + pivots.rows;
  divide(multipliers, pivots.col_range(first_col, pivots.rows), Triangle::unit_upper, Side::right,
         {&inverses, first_col});
  subtract_product(rows.cols_from(end), multipliers, pivots.cols_from(end));
}

}  // namespace sage_krylov
