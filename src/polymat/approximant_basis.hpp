// An approximant of the matrix F at order d is a row p of polynomials with p F = 0 modulo x^d. The approximants have a
// basis with as many rows as F has. The algorithm is that of Giorgi, Jeannerod and Villard, "On the complexity of
// polynomial matrix computations".
//
// normal_forms.hpp defines shifts and forms. A basis that is reduced for the shift s is also called s-minimal.
#pragma once

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// Returns a basis in that form, where column j of F has the order orders[j]. Throws std::invalid_argument unless there
// is an order >= 0 for each column, and a value of the shift for each row.
CompactMatrix minimal_approximant_basis(const PolyMatrix& f, IndexSpan orders, IndexSpan shift, Form form);

struct MinimalBasis {
  PolyMatrix basis;
  Indices degrees;  // the s-degree of each row
};

// Returns a basis in weak Popov form, whose determinant is a power of x. The arguments are not checked.
MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift);
// The same for the zero shift, with all the degrees but only the square of that size at the top left of the basis.
MinimalBasis approximant_corner(const PolyMatrix& f, Index order, Index size);

}  // namespace sage_krylov
