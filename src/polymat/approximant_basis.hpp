// An approximant of the matrix F at order d is a row p of polynomials with p F = 0 modulo x^d. The approximants have a
// basis with as many rows as F has.
//
// A shift s is a list with one integer for each entry of p. The s-degree of p is the largest deg p[j] + s[j]. A basis
// is s-minimal if the s-degrees of its rows are as low as possible.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

struct MinimalBasis {
  PolyMatrix basis;
  Indices degrees;  // the s-degree of each row
};

// Returns an s-minimal basis of the approximants, by the algorithm of Giorgi, Jeannerod and Villard.
MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift);

}  // namespace sage_krylov
