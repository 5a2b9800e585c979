// Matrices of rationals as the bytes of long_run/records.hpp.
#pragma once

#include "long_run/records.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_matrix.hpp"

namespace sage_krylov {

// Unlike the functions for finite fields, this one polls.
void write(Writer& out, const RationalMatrix& a);
RationalMatrix read_rational_matrix(Reader& in);

}  // namespace sage_krylov
