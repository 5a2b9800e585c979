#include "krylov/dropped.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "krylov/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

// The coordinates are arranged by the number of steps after which they drop out. An iterate is then d consecutive rows
// of the result, and a step only adds to the rows that follow. Of what it adds, only the first few rows are needed
// soon. The others are computed for several steps together, because a product with several rows is more efficient.
Matrix dropped_coordinates(const ChainForm& form, ConstView vector, Index count) {
  const Field& field = *vector.field;
  const Index b = form.tails.rows;
  const Index d = largest(form.lengths);
  const Index pitch = field.padded_cols(b);
  Indices places;
  for (Index j = 0; j < b; ++j) {
    for (Index steps = form.lengths[j] - 1; steps >= 0; --steps) places.push_back(steps * pitch + j);
  }
  const Matrix tails(field, b, d * pitch);
  scatter_cols(tails, form.tails, places);
  Matrix result(field, count + d, b);
  const auto joined = [&](Index first, Index rows) { return View{&field, result.row(first).data, 1, rows * pitch, 0}; };
  scatter_cols(joined(0, d), vector, places);

  const Index near = d < 2 * krylov_cutoffs.joint_steps ? d : krylov_cutoffs.joint_steps;
  const auto soon = field.prepare(tails.col_range(0, near * pitch));
  const auto later = field.prepare(tails.cols_from(near * pitch));
  const Matrix terms = Matrix::undefined(field, near, (d - near) * pitch);
  for (Index first = 0; first < count; first += near) {
    report_progress(first, count);
    const Index steps = std::min(near, count - first);
    for (Index t = first; t < first + steps; ++t) soon->multiply(joined(t + 1, near), result.row(t), Update::add);
    if (terms.empty()) continue;
    later->multiply(terms.row_range(0, steps), result.row_range(first, steps), Update::assign);
    for (Index i = 0; i < steps; ++i) add(joined(first + i + 1 + near, d - near), terms.row(i));
  }
  result.rows = count;
  return result;
}

}  // namespace sage_krylov
