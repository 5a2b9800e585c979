// Sparse matrices as bytes, for pickles and for long runs.
#pragma once

#include "long_run/records.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

// The lengths of the rows in 4 bytes each, the columns in 4 bytes each, and the values as one row of a Matrix, which
// dense/field.hpp and dense/extension.hpp describe. Numbers have their lowest byte first. Pickles rely on this format.
std::string to_bytes(const SparseMatrix& a);
// Throws std::invalid_argument unless the bytes have that format.
SparseMatrix from_bytes(const Field& field, Index rows, Index cols, const char* bytes, Index size);

// The shape, and then those bytes. The field is not written.
void write(Writer& out, const SparseMatrix& a);
SparseMatrix read_sparse_matrix(Reader& in, const Field& field);

}  // namespace sage_krylov
