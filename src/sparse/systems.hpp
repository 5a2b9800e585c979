// Linear systems with a sparse matrix A of any shape and rank. Every answer is certain, unless the options do without a
// proof.
#pragma once

#include <optional>

#include "sparse/options.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

// Throws OutOfMemory if the proof, which is a basis of the kernel of what elimination leaves, does not fit.
Index rank(const SparseMatrix& a, const SparseOptions& options = {});
// The result has the size 1 x 1. Throws std::invalid_argument unless A is square.
Matrix determinant(const SparseMatrix& a, const SparseOptions& options = {});
// Returns independent rows v with A v = 0. There are `count` of them, or else as many as there can be.
Matrix right_kernel(const SparseMatrix& a, Index count, const SparseOptions& options = {});
// Returns a row x with A x = y for each row y, if all have one. Throws std::invalid_argument if the shapes disagree.
std::optional<Matrix> solve_right(const SparseMatrix& a, ConstView y, const SparseOptions& options = {});

}  // namespace sage_krylov
