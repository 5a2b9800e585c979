// The approximants of F at order d are the rows p with p F = 0 modulo x^d. They form a free module of full rank.
// For a shift s, the s-degree of a row is the largest deg p[j] + s[j], and a basis is s-minimal if its s-degrees
// are the least possible.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

struct MinimalBasis {
  PolyMatrix basis;
  Indices degrees;  // the s-degree of each row
};

// An s-minimal basis, by the divide and conquer of Giorgi, Jeannerod and Villard.
MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift);

}  // namespace sage_krylov
