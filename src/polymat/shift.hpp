// A shift gives each column of a polynomial matrix an integer that is added to the degrees in that column.
// Only its differences matter, and all differences beyond the degrees in a problem have the same effect.
#pragma once

#include <functional>

#include "dense/matrix.hpp"

namespace sage_krylov {

// Returns a shift whose least value is 0, whose `count` values are in the same order as those of a shift s, and
// in which the gap between neighbouring values is that of s, or `widest` if that is less.
// The values of s may be of any size: difference(i, j) is s[i] - s[j], or the nearest value that an Index can hold.
Indices close_gaps(Index count, Index widest, const std::function<Index(Index i, Index j)>& difference);

}  // namespace sage_krylov
