// The usual way to uncouple a triangular form, without another Krylov basis.
//
// Let chain j have the relation f(A) g = the sum of h_i(A) g_i over earlier chains. If f divides every h_i, then
// g minus the sum of (h_i / f)(A) g_i has order f. For generic vectors this holds in every chain.
#pragma once

#include <optional>

#include "krylov/chain_form.hpp"

namespace sage_krylov {

// Generators of direct summands, one for each chain and of its order, or nothing if a division is not exact.
std::optional<Matrix> generators_by_division(const ChainForm& form);

}  // namespace sage_krylov
