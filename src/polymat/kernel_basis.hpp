// The left kernel of F is the module of the rows p with p F = 0.
// The algorithm is that of Zhou, Labahn and Storjohann, "Computing minimal nullspace bases".
#pragma once

#include "polymat/approximant_basis.hpp"

namespace sage_krylov {

// An s-minimal basis of the left kernel, by rising s-degree. F has any shape and rank; s has any integers, one for
// each row of F.
PolyMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift);

// The same in no particular order, for a shift that bounds the degrees of the rows of F and is not negative.
// The s-degrees of the basis then sum to at most the sum of s.
MinimalBasis kernel_basis(const PolyMatrix& f, Indices shift);

// The degree of each row, with 0 for a zero row.
Indices row_degrees(const PolyMatrix& f);

}  // namespace sage_krylov
