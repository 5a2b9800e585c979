// Expands rows of the power series P^-1, by the method of Storjohann, "High-order lifting and integrality
// certification".
//
// Choose t >= deg P, and write X = x^t. A series is read as a series in X, whose coefficients of t terms each are
// called its digits. Let E be some rows of the identity. After its first k digits, the rest of E P^-1 is X^k R P^-1 for
// a matrix R of degree below t, which is called the residue. The digits k - 2 and k - 1 of P^-1 are called the
// high-order component of order k. With them, two products turn any residue into the residue that lies k digits further
// on.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Returns row i of P^-1 modulo x^orders[i], for the first orders.size() rows. Throws SingularMatrix if P(0) is
// singular. Counted in products of matrices like P, it costs O(log(largest order / t)), plus a constant for every
// P.rows() digits of single rows that it returns.
PolyMatrix inverse_rows(const PolyMatrix& p, IndexSpan orders);

}  // namespace sage_krylov
