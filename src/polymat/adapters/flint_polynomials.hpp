// Rows of coefficients as FLINT's nmod_poly.
#pragma once

#include "dense/entries.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod_poly.h>

namespace sage_krylov {

inline void row_to_flint(nmod_poly_struct* f, ConstView row) {
  nmod_poly_fit_length(f, row.cols);
  widen(reinterpret_cast<std::uint64_t*>(f->coeffs), row);
  f->length = last_nonzero(row) + 1;
}

// Leaves the entries after the leading coefficient as they are.
inline void row_from_flint(View row, const nmod_poly_struct* f) {
  narrow(row.col_range(0, f->length), reinterpret_cast<const std::uint64_t*>(f->coeffs));
}

}  // namespace sage_krylov
