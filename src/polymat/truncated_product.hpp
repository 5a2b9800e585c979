// Algorithm 5 of the paper, TruncatedProduct.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// G F, with row i reduced modulo x^orders[i].
// Throws std::invalid_argument unless the shapes agree and there is an order >= 0 for each row of G.
PolyMatrix truncated_product(const PolyMatrix& g, const PolyMatrix& f, IndexSpan orders);

}  // namespace sage_krylov
