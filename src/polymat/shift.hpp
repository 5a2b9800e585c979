// Working with the shifts that normal_forms.hpp defines. Only the differences in a shift matter, and all differences
// beyond the degrees in a problem have the same effect.
#pragma once

#include <functional>

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// No polynomial of this degree fits in memory. A column whose shift is the negative of this is ignored.
constexpr Index beyond_all_degrees = Index{1} << 56U;

// Returns a shift whose least value is 0, whose `count` values are in the same order as those of a shift s, and
// in which the gap between neighbouring values is that of s, or `widest` if that is less.
// The values of s may be of any size: difference(i, j) is s[i] - s[j], or the nearest value that an Index can hold.
Indices close_gaps(Index count, Index widest, const std::function<Index(Index i, Index j)>& difference);
// Closes the gaps for a result whose pivots have no degree above `bound`. Throws std::invalid_argument unless the shift
// has `count` values.
Indices bounded_shift(IndexSpan shift, Index count, Index bound);
// No minor of the matrix has a higher degree than this.
Index minor_degree_bound(const PolyMatrix& a);

// Whether the spread of a bounded shift is comparable to `degree`, which is the mean degree that the result would have
// without a shift. A wide shift concentrates the degrees in a few columns, which calls for other methods.
bool is_narrow(IndexSpan shift, Index degree);
// Returns the bounded shift for a basis of `count` rows if it is narrow, and else zeros. With a wide shift it is faster
// to find any basis of balanced degrees, and then its Popov form.
Indices narrow_or_zero(IndexSpan shift, Index count, Index bound);

// The s-degree of each row. That of a zero row is the least value of the shift.
Indices shifted_degrees(const PolyMatrix& a, IndexSpan shift);
// Reads the entries downwards from their tops. For t below `count`, coefficient t of entry (i, j) of the result is the
// coefficient of the degree degrees[i] - shift[j] - t in `a`. No degrees[i] may be below the s-degree of its row.
PolyMatrix mirrored(const PolyMatrix& a, IndexSpan degrees, IndexSpan shift, Index count = beyond_all_degrees);
// The leading matrix, if these are the s-degrees of the rows.
Matrix leading_matrix(const PolyMatrix& a, IndexSpan degrees, IndexSpan shift);

}  // namespace sage_krylov
