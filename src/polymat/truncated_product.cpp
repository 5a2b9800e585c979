#include "polymat/truncated_product.hpp"

#include <algorithm>

#include "polymat/product_slice.hpp"

namespace sage_krylov {

// F is cut at 2 delta, 4 delta, .., for the mean length delta. The slice that starts at `low` meets only the rows
// of F that are longer than `low` and the orders above it, and there are few of either if `low` is large.
PolyMatrix truncated_product(const PolyMatrix& g, const PolyMatrix& f, IndexSpan orders) {
  if (g.cols() != f.rows()) {
    throw std::invalid_argument("the inner dimensions of F and G disagree: " + std::to_string(f.rows()) + " and " +
                                std::to_string(g.cols()));
  }
  require_orders(orders, g.rows());
  Indices remaining(orders.begin(), orders.end());
  for (Index& order : remaining) order = std::min(order, g.length() + f.length());
  const Index end = std::min(f.length(), largest(remaining));
  const Index delta = ceil_div(std::max(sum(remaining), sum(f.lengths())), std::max<Index>(1, f.rows()));
  if (end <= 2 * delta) return product_slice(g, f, 0, remaining);

  PolyMatrix result(g.field(), Indices(g.rows(), 0), f.cols());
  for (Index low = 0, high = 2 * delta; low < end; low = high, high *= 2) {
    const Indices long_rows = positions_above(f.lengths(), low);
    const PolyMatrix part = product_slice(select_cols(slice(g, 0, remaining), long_rows),
                                          select_rows(slice(f, low, std::min(high, end)), long_rows), 0, remaining);
    result = combined(result, Update::add, part, low);
    for (Index& order : remaining) order -= high - low;
  }
  return result;
}

}  // namespace sage_krylov
