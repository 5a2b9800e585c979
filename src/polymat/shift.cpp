#include "polymat/shift.hpp"

#include <algorithm>

namespace sage_krylov {

Indices close_gaps(Index count, Index widest, const std::function<Index(Index i, Index j)>& difference) {
  Indices rising = index_range(0, count);
  std::ranges::sort(rising, [&](Index i, Index j) { return difference(i, j) < 0; });
  Indices result(count);
  for (Index k = 1; k < count; ++k) {
    result[rising[k]] = result[rising[k - 1]] + std::min(difference(rising[k], rising[k - 1]), widest);
  }
  return result;
}

}  // namespace sage_krylov
