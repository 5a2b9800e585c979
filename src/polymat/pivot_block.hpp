// A normal form is determined by its square block in the columns of the pivots. Let B be a basis of the rows of a
// matrix, let M be its block in those columns, and let H be the normal form of M. The whole form is then H M^-1 B.
#pragma once

#include <functional>

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// Takes M, which is in Popov form, and the numbers of its columns in the matrix. Returns the transpose of H.
using BlockForm = std::function<PolyMatrix(const PolyMatrix& m, IndexSpan cols)>;

// The columns are offered in the order `preferred`, and the block has those that are independent of the earlier ones.
RowForm form_by_block(const PolyMatrix& a, IndexSpan preferred, bool with_transformation, const BlockForm& block_form);

}  // namespace sage_krylov
