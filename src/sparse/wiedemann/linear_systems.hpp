// Repeats the attempts of image_run.hpp until an answer is proved. Neither dimension of the matrix may be 0.
#pragma once

#include <optional>

#include "sparse/options.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

// These two give up, and return nothing, if the kernel is so large that the options prefer a dense copy. Without
// patience, they give up as soon as it proves too large for a few attempts.
std::optional<Index> wiedemann_rank(const SparseMatrix& a, const SparseOptions& options, bool has_patience = true);
std::optional<Matrix> wiedemann_kernel(const SparseMatrix& a, Index count, const SparseOptions& options,
                                       bool has_patience = true);

Matrix wiedemann_determinant(const SparseMatrix& a);
// Returns nothing if there is no solution.
std::optional<Matrix> wiedemann_solve(const SparseMatrix& a, ConstView y);

}  // namespace sage_krylov
