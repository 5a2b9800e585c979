// A relation of F modulo the nonsingular matrix M is a row p for which p F is a combination of the rows of M. The
// relations have a basis with as many rows as F has. normal_forms.hpp defines shifts and forms.
#pragma once

#include "polymat/normal_forms.hpp"

namespace sage_krylov {

// Throws SingularMatrix if M is singular, and std::invalid_argument unless M is square, F has as many columns as M, and
// the shift has a value for each row of F.
CompactMatrix minimal_relation_basis(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift, Form form);

// Returns a reduced basis. M must be column reduced, and F must be a remainder modulo M; see division.hpp. The
// arguments are not checked, and the cost grows with the spread of the shift.
PolyMatrix reduced_relations(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift);

}  // namespace sage_krylov
