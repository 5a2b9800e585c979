#include "polymat/truncated_inverse.hpp"

#include <algorithm>

#include "polymat/partial_linearization.hpp"
#include "polymat/series_solver.hpp"

namespace sage_krylov {

PolyMatrix truncated_inverse(const PolyMatrix& p, IndexSpan orders) {
  require_square(p);
  require_orders(orders, p.rows());
  if (p.rows() == 0) return {p.field(), {}, 0};
  // The inverse of a constant matrix has one term, however many are asked for.
  Indices needed(orders.begin(), orders.end());
  double terms = 0;
  for (Index& order : needed) {
    if (p.length() == 1) order = std::min<Index>(order, 1);
    terms += static_cast<double>(order);
  }
  require_memory(8 * p.field().matrix_bytes(terms, static_cast<double>(p.cols())));
  try {
    const PolyMatrix linearized = partial_linearization(slice(p, 0, std::max<Index>(1, largest(needed))));
    return col_range(inverse_rows(linearized, needed), 0, p.cols());
  } catch (const SingularMatrix&) {
    throw std::invalid_argument("P(0) is not invertible, so the inverse of P is not a power series");
  }
}

}  // namespace sage_krylov
