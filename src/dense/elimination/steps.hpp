// The steps that the eliminations share. They factor rows in place, as L U with ones on the diagonal of U.
#pragma once

#include "dense/entries.hpp"

namespace sage_krylov {

// c -= a b. The multipliers of a matrix that is nearly a permutation are nearly all zero, and this skips them.
void subtract_product(View c, ConstView a, ConstView b);

// Makes the first nonzero entry of row i, from the column `col` on, the pivot in that column, and eliminates it from
// the rows below. Any swap of columns is appended to `swaps`. Returns false if there is no such entry.
bool eliminate_by_row(View rows, Index i, Index col, std::vector<Swap>& swaps, View spare_scalar);

// Subtracts multiples of the pivot rows from `rows`, to clear the columns of the pivots, which start at `first_col`.
// The multipliers are then stored in those columns.
void eliminate_by_block(View rows, ConstView pivots, Index first_col);

}  // namespace sage_krylov
