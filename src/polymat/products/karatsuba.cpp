#include "polymat/product.hpp"

namespace sage_krylov {

PolyMatrix product_by_karatsuba(const PolyMatrix& a, const PolyMatrix& b, Index half) {
  const PolyMatrix a0 = slice(a, 0, half);
  const PolyMatrix a1 = slice(a, half, a.length());
  const PolyMatrix b0 = slice(b, 0, half);
  const PolyMatrix b1 = slice(b, half, b.length());
  const PolyMatrix low = product(a0, b0);
  const PolyMatrix high = product(a1, b1);
  const PolyMatrix sums = product(combined(a0, Update::add, a1), combined(b0, Update::add, b1));
  const PolyMatrix middle = combined(sums, Update::subtract, combined(low, Update::add, high));
  return combined(low, Update::add, combined(middle, Update::add, high, half), half);
}

}  // namespace sage_krylov
