// The invariant factors of a square sparse matrix, which frobenius/frobenius.hpp defines. Every answer is certain,
// unless the options do without a proof. These functions throw std::invalid_argument unless the matrix is square, and
// OutOfMemory if a proof does not fit.
#pragma once

#include "polymat/polynomial.hpp"
#include "sparse/options.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

Polynomials invariant_factors(const SparseMatrix& a, const SparseOptions& options = {});
// Their product, and the last of them. Both often take less time than all the factors.
Polynomial characteristic_polynomial(const SparseMatrix& a, const SparseOptions& options = {});
Polynomial minimal_polynomial(const SparseMatrix& a, const SparseOptions& options = {});

}  // namespace sage_krylov
