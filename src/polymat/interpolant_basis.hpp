// Each column of F has a list of points. An interpolant is a row p for which each entry of p F vanishes at the points
// of its column, to the order of the number of times that a point is listed. normal_forms.hpp defines shifts and forms.
#pragma once

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// The row `points` holds the counts[0] points of the first column, then the counts[1] points of the second, and so on.
// Throws std::invalid_argument unless the counts fit, and the shift has a value for each row of F.
CompactMatrix minimal_interpolant_basis(const PolyMatrix& f, ConstView points, IndexSpan counts, IndexSpan shift,
                                        Form form);

}  // namespace sage_krylov
