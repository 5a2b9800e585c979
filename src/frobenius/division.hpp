// Uncouples the chains of a triangular form without another Krylov basis, which is usually possible.
//
// Let a chain have the generator g and the polynomial f. Its relation says that g f(A) is the sum of g_i h_i(A) over
// the generators g_i of the earlier chains. If f divides every h_i, then g minus the sum of g_i (h_i / f)(A) has the
// minimal polynomial f, and its chain is coupled to no earlier one. For random vectors over a large field, this almost
// always holds in every chain.
#pragma once

#include <optional>

#include "krylov/chain_form.hpp"

namespace sage_krylov {

// Returns such a new generator for each chain, or nothing if one of the divisions leaves a remainder.
std::optional<Matrix> generators_by_division(const ChainForm& form);

}  // namespace sage_krylov
