// Polynomials and their matrices as the bytes of long_run/records.hpp.
#pragma once

#include "long_run/records.hpp"
#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

void write(Writer& out, const PolyMatrix& a);
PolyMatrix read_poly_matrix(Reader& in, const Field& field);

void write(Writer& out, const Polynomials& polynomials);
Polynomials read_polynomials(Reader& in, const Field& field);

}  // namespace sage_krylov
