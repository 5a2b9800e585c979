#include "polymat/partial_linearization.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov {

PolyMatrix partial_linearization(const PolyMatrix& p) {
  const Index m = p.rows();
  const Indices degrees = row_degrees(p);
  const Index t = std::max<Index>(1, ceil_div(sum(degrees), m));
  // Rows a little above the mean are not worth cutting.
  if (p.length() <= 2 * t) return copy_of(p);
  Indices extra = degrees;
  for (Index& count : extra) count = std::max<Index>(0, ceil_div(count, t) - 1);
  const Indices starts = offsets_of(extra);
  const Index size = m + starts.back();

  const Matrix minus_one = negated(Matrix::identity(p.field(), 1));
  PolyMatrix result(p.field(), Indices(size, t + 1), size);
  for (Index i = 0; i < m; ++i) {
    for (Index k = 0; k <= extra[i]; ++k) {
      const Index next = m + starts[i] + k;
      const View row = result.row(k == 0 ? i : next - 1);
      const Index terms = k < extra[i] ? t : p.lengths()[i] - k * t;
      copy(row.block(0, 0, terms, m), p.row(i).row_range(k * t, terms));
      if (k > 0) set_entry(row, 0, next - 1, 1);
      if (k < extra[i]) copy(row.at(t, next), minus_one);
    }
  }
  result.trim();
  return result;
}

Indices append_successors(Indices& owners, Indices& starts, Index distance, IndexSpan ends) {
  Indices sources;
  for (Index r = 0, count = std::ssize(owners); r < count; ++r) {
    if (starts[r] + distance >= ends[owners[r]]) continue;
    sources.push_back(r);
    owners.push_back(owners[r]);
    starts.push_back(starts[r] + distance);
  }
  return sources;
}

}  // namespace sage_krylov
