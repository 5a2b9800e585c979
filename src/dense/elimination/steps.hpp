// The steps that the eliminations share. They factor rows in place, as L U with ones on the diagonal of U.
#pragma once

#include "dense/entries.hpp"

namespace sage_krylov {

// c -= a b. The multipliers of a matrix that is nearly a permutation are nearly all zero, and this skips them.
void subtract_product(View c, ConstView a, ConstView b);

// Makes the first nonzero entry of row i, from the column `col` on, the pivot in that column, and eliminates it from
// the rows below. Any swap of columns is appended to `swaps`. Returns false if there is no such entry.
bool eliminate_by_row(View rows, Index i, Index col, std::vector<Swap>& swaps, View spare_scalar);

// Does the same for each row in turn, with the pivots in the columns from `first_col` on. It finds them in a window of
// few columns, and treats the other columns by one product. If that would not pay, or if a row has no pivot in the
// window, it changes nothing and returns false.
bool eliminate_in_window(View rows, Index first_col, std::vector<Swap>& swaps);

// Subtracts multiples of the pivot rows from `rows`, to clear the columns of the pivots, which start at `first_col`.
// The multipliers are then stored in those columns. `inverses` is KnownInverses::blocks for the triangle U.
void eliminate_by_block(View rows, ConstView pivots, Index first_col, std::vector<Matrix>& inverses);

}  // namespace sage_krylov
