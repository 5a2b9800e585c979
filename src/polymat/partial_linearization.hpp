// Cuts the long rows of P into pieces. Let P have size m, and let t be the mean degree of its rows. The result has size
// at most 2 m and degree below 2 t, and the top left block of its inverse is P^-1.
//
// For example, a row p0 + x^t p1 + x^(2t) p2 becomes the three rows (p0, -x^t, 0), (p1, 1, -x^t) and (p2, 0, 1), whose
// last two entries are in new columns. The block of the new rows and columns is invertible at 0, and its Schur
// complement is P.
//
// Read by columns, the new ones say that each piece stands for x^t times the one before it. If P is reduced, then so is
// the result.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// P is square and not empty.
PolyMatrix partial_linearization(const PolyMatrix& p);

// Piece r belongs to the row owners[r], and starts at the degree starts[r]. After each piece, this appends the one that
// starts `distance` later, if that is below the end of its row. Returns the pieces that have got such a successor.
Indices append_successors(Indices& owners, Indices& starts, Index distance, IndexSpan ends);

}  // namespace sage_krylov
