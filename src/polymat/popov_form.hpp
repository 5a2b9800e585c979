// The weak Popov form, which is also a reduced form, and the Popov form. normal_forms.hpp defines them.
#pragma once

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// The matrix may have any shape and rank. Throws std::invalid_argument unless the shift has a value for each column.
RowForm popov_form(const PolyMatrix& a, IndexSpan shift, Form form, bool with_transformation);

}  // namespace sage_krylov
