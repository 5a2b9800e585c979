// Rows of the series E P^-1, by Storjohann's high-order lifting ("High-order lifting and integrality certification").
//
// Series are read in digits of t >= deg P coefficients, with X = x^t. After k digits, the rest of E P^-1 is
// X^k R P^-1 for a residue R of degree below t. Digits k - 2 and k - 1 of P^-1, the high-order component of order k,
// take any residue k digits further in two products.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Row i of P^-1 modulo x^orders[i], for the first orders.size() rows. Throws SingularMatrix if P(0) is singular.
// Costs O(log(largest order / t)) products of the size of P, and O(1) such products for each P.rows() digits.
PolyMatrix inverse_rows(const PolyMatrix& p, IndexSpan orders);

}  // namespace sage_krylov
