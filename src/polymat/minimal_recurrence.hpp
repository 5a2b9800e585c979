// The shortest linear recurrence of a finite sequence.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

// Returns a monic f of least degree d such that the sum of f[j] terms[i + j] over j is zero whenever i + d is a
// position in the row `terms`. It is unique if there are at least 2 d terms.
Polynomial minimal_recurrence(ConstView terms);

}  // namespace sage_krylov
