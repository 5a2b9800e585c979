// Copies between the library's sparse matrices and flat arrays, such as those of NumPy and those in a pickle.
#pragma once

#include <string>

#include "sparse/sparse_matrix.hpp"

namespace sage_krylov::bridge {

// Sets the entries of `row` to the integers, modulo p.
void read_integers(View row, const std::int64_t* integers);
// Appends entry k of the row `values` at the position (rows[k], columns[k]).
void append_arrays(EntryList& entries, const std::int64_t* rows, const std::int64_t* columns, ConstView values);

// The lengths of the rows in 4 bytes each, the columns in 4 bytes each, and the values as one row of a Matrix, which
// dense/field.hpp and dense/extension.hpp describe. Numbers have their lowest byte first. Pickles rely on this format.
std::string to_bytes(const SparseMatrix& a);
// Throws std::invalid_argument unless the bytes have that format.
SparseMatrix from_bytes(const Field& field, Index rows, Index cols, const char* bytes, Index size);

}  // namespace sage_krylov::bridge
