// The left null space of F is the set of the rows p of polynomials with p F = 0. The literature calls a basis of it a
// kernel basis, and so do the names here. approximant_basis.hpp defines shifts and s-minimal bases. The algorithm is
// that of Zhou, Labahn and Storjohann, "Computing minimal nullspace bases".
#pragma once

#include "polymat/approximant_basis.hpp"

namespace sage_krylov {

// Returns an s-minimal basis of the left null space, in the order of rising s-degree. F may have any shape and rank.
// The shift s has one integer of any sign for each row of F.
PolyMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift);

// Returns such a basis with its rows in no particular order. Each s[i] must be at least the degree of row i of F, and
// must not be negative. The s-degrees of the basis then add up to at most the sum of s.
MinimalBasis kernel_basis(const PolyMatrix& f, Indices shift);

// The degree of each row, with 0 for a zero row.
Indices row_degrees(const PolyMatrix& f);

}  // namespace sage_krylov
