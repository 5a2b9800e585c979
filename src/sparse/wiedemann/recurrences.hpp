// The shortest linear recurrences of a sequence of m x b matrices S_0, S_1, .., which are called the terms. A row f of
// b polynomials, with the vectors of coefficients f_0, f_1, .., is a recurrence if S_t f_0 + S_(t+1) f_1 + .. is zero
// for every t at which those terms are known.
#pragma once

#include <optional>

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Returns b recurrences that form a reduced matrix. No b independent recurrences of any longer sequence that begins
// with these terms have a smaller sum of degrees. The result is empty if more terms are needed to single them out, and
// `bound` is a sum of degrees that need not be doubted. The terms stand below each other in `terms`.
std::optional<PolyMatrix> shortest_recurrences(ConstView terms, Index m, Index bound);

}  // namespace sage_krylov
