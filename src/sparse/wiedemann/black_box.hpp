// A black box is a square matrix B of which only the products with blocks are used. Here it is a product of sparse
// matrices, which need not be square themselves.
#pragma once

#include "polymat/poly_matrix.hpp"
#include "sparse/products/sparse_product.hpp"

namespace sage_krylov {

class BlackBox {
 public:
  // The factors are given in the order in which they are applied. `width` is as for a SparseProduct.
  explicit BlackBox(std::span<const SparseMatrix> factors, Index width = 0);
  explicit BlackBox(const SparseMatrix& a, Index width = 0) : BlackBox({&a, 1}, width) {}

  // Replaces the block by B times it.
  void apply(Matrix& block);
  // Estimates the cycles of that for a block of this width.
  [[nodiscard]] double cycles(Index width) const;
  [[nodiscard]] Index entries() const { return entries_; }

 private:
  std::vector<SparseProduct> factors_;
  std::vector<Matrix> images_;
  Index entries_ = 0;
};

// A row f of polynomials, with the vectors of coefficients f_0, f_1, .., stands for the vector W f_0 + B W f_1 + .. of
// the Krylov space of the columns of W. This returns those vectors as the first columns of a block, by Horner's rule.
Matrix krylov_combinations(BlackBox& b, const SparseMatrix& w, const PolyMatrix& f);

}  // namespace sage_krylov
