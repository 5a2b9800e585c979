// The approximant basis for small orders.
#pragma once

#include "polymat/approximant_basis.hpp"

namespace sage_krylov {

// Raises the order by one in each step. Column j of F has the order orders[j]. The basis is in weak Popov form, and its
// determinant is a power of x.
MinimalBasis approximants_by_steps(const PolyMatrix& f, IndexSpan orders, Indices shift);

}  // namespace sage_krylov
