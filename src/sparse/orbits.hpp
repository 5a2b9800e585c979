// The iterates u, A u, A^2 u, .. of the rows u of U under a square sparse matrix A. The terms are those of
// krylov/krylov.hpp, for the transpose of A. Every answer is certain, whatever the options say of a proof.
//
// All functions throw std::invalid_argument if the shapes disagree or a count is negative.
#pragma once

#include "krylov/krylov.hpp"
#include "sparse/options.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

Matrix krylov_iterates(const SparseMatrix& a, ConstView u, IndexSpan counts, const SparseOptions& options = {});
Indices maximal_krylov_indices(const SparseMatrix& a, ConstView u, const SparseOptions& options = {});
KrylovBasis maximal_krylov_basis(const SparseMatrix& a, ConstView u, const SparseOptions& options = {});
// The monic f of least degree with f(A) v = 0, for one row v.
Polynomial vector_minpoly(const SparseMatrix& a, ConstView v, const SparseOptions& options = {});
// Returns the rows A^k u. Throws SingularMatrix if k is negative and A is singular.
Matrix apply_power(const SparseMatrix& a, const Exponent& k, ConstView u, const SparseOptions& options = {});

}  // namespace sage_krylov
