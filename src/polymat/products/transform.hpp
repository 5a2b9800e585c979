// Products by the fast Fourier transform of cyclic_product.hpp, which multiplies modulo x^N - 1 over a prime field.
// The conditions on the arguments are those of the methods in product_slice.hpp.
#pragma once

#include "polymat/product_slice.hpp"

namespace sage_krylov {

// A window is a run of terms in a row of the slice, together with the terms of `a` that contribute to it. Windows are
// so short that reduction modulo x^N - 1 does not change them. Each is treated as a row of its own. The size N is a
// power of 2, and no row of b is longer.
PolyMatrix slice_by_transform(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index size);
// If the product is only a little longer than N, then it is cheaper to let its top terms wrap around, and to compute
// those again by a short product. No row of `a` may be longer than N either.
PolyMatrix slice_by_wrapping(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index size);

// Estimates the cycles of the first method for that shape, and those of that many windows.
double transform_cycles(const SliceShape& shape, Index size);
double windows_cycles(const SliceShape& shape, Index size, Index windows);

}  // namespace sage_krylov
