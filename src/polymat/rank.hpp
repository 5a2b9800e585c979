// The rank of a polynomial matrix, which is that over the rational functions.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

Index rank(const PolyMatrix& a);
// The positions of the columns that are independent of those before them.
Indices column_rank_profile(const PolyMatrix& a);

}  // namespace sage_krylov
