// Copies between the library's sparse matrices and flat arrays, such as those of NumPy.
#pragma once

#include "sparse/sparse_matrix.hpp"

namespace sage_krylov::bridge {

// Sets the entries of `row` to the integers, modulo p.
void read_integers(View row, const std::int64_t* integers);
// Appends entry k of the row `values` at the position (rows[k], columns[k]).
void append_arrays(EntryList& entries, const std::int64_t* rows, const std::int64_t* columns, ConstView values);

}  // namespace sage_krylov::bridge
