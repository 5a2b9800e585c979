// A black box is a square matrix B of which only the products with blocks are used. Here it is a product of sparse
// matrices, which need not be square themselves.
#pragma once

#include "sparse/products/sparse_product.hpp"
#include "sparse/records.hpp"

namespace sage_krylov {

// It never changes, and its copies share their entries.
class BlackBox {
 public:
  // The factors are given in the order in which they are applied. `width` is as for a SparseProduct.
  explicit BlackBox(std::vector<SparseMatrix> factors, Index width = 0);
  explicit BlackBox(const SparseMatrix& a, Index width = 0) : BlackBox(std::vector{a}, width) {}

  // Returns B times the block. The result is one of the `images`, which the caller keeps for the next product. So it
  // may be swapped with the block.
  Matrix& apply(ConstView block, std::vector<Matrix>& images) const;
  // Estimates the cycles of that for a block of this width.
  [[nodiscard]] double cycles(Index width) const;

  [[nodiscard]] const std::vector<SparseMatrix>& factors() const { return factors_; }
  [[nodiscard]] const Field& field() const { return factors_[0].field(); }
  [[nodiscard]] Index size() const { return factors_[0].cols(); }
  [[nodiscard]] Index entries() const;

 private:
  std::vector<SparseMatrix> factors_;
  std::vector<std::shared_ptr<const SparseProduct>> products_;
};

BlackBox transposed(const BlackBox& b, Index width);
// The field is not written.
void write(Writer& out, const BlackBox& b);
BlackBox read_black_box(Reader& in, const Field& field);

}  // namespace sage_krylov
