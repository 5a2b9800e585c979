#include "krylov/operator.hpp"

#include "dense/entries.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

Matrix iterate(const Operator& a, ConstView vectors, IndexSpan counts) {
  const Indices order = decreasing_order(counts);
  Indices targets = pick(offsets_of(counts), order);
  Matrix result = Matrix::undefined(a.field, sum(counts), a.size);
  Matrix block = gather_rows(vectors, order);
  Matrix next = Matrix::undefined(a.field, block.rows, a.size);
  const Index longest = largest(counts);
  for (Index step = 0, live = block.rows; step < longest; ++step) {
    report_progress(step, longest);
    while (counts[order[live - 1]] <= step) --live;
    if (step > 0) {
      a.apply(next.row_range(0, live), block.row_range(0, live));
      std::swap(block, next);
    }
    scatter_rows(result, block.row_range(0, live), targets);
    for (Index i = 0; i < live; ++i) ++targets[i];
  }
  return result;
}

}  // namespace sage_krylov
