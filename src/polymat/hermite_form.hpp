// A matrix is in Hermite form if it is in row echelon form, and the first nonzero entry of each row is monic and has a
// higher degree than the entries above it. The rows of any matrix have exactly one basis in this form.
#pragma once

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// The matrix may have any shape and rank.
RowForm hermite_form(const PolyMatrix& a, bool with_transformation);

}  // namespace sage_krylov
