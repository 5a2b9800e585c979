#include "sparse/wiedemann/black_box.hpp"

#include <algorithm>

namespace sage_krylov {

BlackBox::BlackBox(std::vector<SparseMatrix> factors, Index width) : factors_(std::move(factors)) {
  for (const SparseMatrix& factor : factors_) products_.push_back(std::make_shared<SparseProduct>(factor, width));
}

Matrix& BlackBox::apply(ConstView block, std::vector<Matrix>& images) const {
  images.resize(factors_.size());
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    if (images[k].cols != block.cols) images[k] = Matrix::undefined(field(), factors_[k].rows(), block.cols);
    products_[k]->multiply(images[k], k == 0 ? block : ConstView(images[k - 1]));
  }
  return images.back();
}

double BlackBox::cycles(Index width) const {
  double total = 0;
  for (const auto& product : products_) total += product->cycles(width);
  return total;
}

Index BlackBox::entries() const {
  Index total = 0;
  for (const SparseMatrix& factor : factors_) total += factor.entries();
  return total;
}

BlackBox transposed(const BlackBox& b, Index width) {
  std::vector<SparseMatrix> factors(b.factors().rbegin(), b.factors().rend());
  for (SparseMatrix& factor : factors) factor = transposed(factor);
  return BlackBox(std::move(factors), width);
}

void write(Writer& out, const BlackBox& b) {
  write(out, std::ssize(b.factors()));
  for (const SparseMatrix& factor : b.factors()) write(out, factor);
}

BlackBox read_black_box(Reader& in, const Field& field) {
  std::vector<SparseMatrix> factors(in.count(in.bytes_left()));
  std::ranges::generate(factors, [&] { return read_sparse_matrix(in, field); });
  return BlackBox(std::move(factors));
}

}  // namespace sage_krylov
