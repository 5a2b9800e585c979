// The left null space of F is the set of the rows p of polynomials with p F = 0. The literature calls a basis of it a
// kernel basis, and so do the names here. normal_forms.hpp defines shifts and forms. The algorithm is that of Zhou,
// Labahn and Storjohann, "Computing minimal nullspace bases".
#pragma once

#include "polymat/approximant_basis.hpp"

namespace sage_krylov {

// Returns a basis in that form. F may have any shape and rank. Throws std::invalid_argument unless the shift s has a
// value for each row of F.
CompactMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift, Form form);

// Returns a reduced basis, in the order of rising s-degree.
PolyMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift);

// Returns such a basis with its rows in no particular order. The shift is not checked. If each s[i] is at least the
// degree of row i of F and is not negative, then the s-degrees of the basis add up to at most the sum of s.
MinimalBasis kernel_basis(const PolyMatrix& f, Indices shift);

}  // namespace sage_krylov
