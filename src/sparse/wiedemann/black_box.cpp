#include "sparse/wiedemann/black_box.hpp"

#include "runtime/job.hpp"

namespace sage_krylov {

BlackBox::BlackBox(std::span<const SparseMatrix> factors, Index width) : images_(factors.size()) {
  for (const SparseMatrix& factor : factors) {
    factors_.emplace_back(factor, width);
    entries_ += factor.entries();
  }
}

void BlackBox::apply(Matrix& block) {
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    if (images_[k].cols != block.cols) images_[k] = Matrix::undefined(*block.field, factors_[k].rows(), block.cols);
    factors_[k].multiply(images_[k], k == 0 ? block : images_[k - 1]);
  }
  std::swap(block, images_.back());
}

double BlackBox::cycles(Index width) const {
  double total = 0;
  for (const SparseProduct& factor : factors_) total += factor.cycles(width);
  return total;
}

Matrix krylov_combinations(BlackBox& b, const SparseMatrix& w, const PolyMatrix& f) {
  const SparseProduct start(w, f.rows());
  Matrix block(w.field(), w.rows(), padded_width(w.field(), f.rows()));
  for (Index t = f.length() - 1; t >= 0; --t) {
    start.multiply(block, block_of(f.coefficient(t)), true);
    if (t > 0) b.apply(block);
    report_progress(f.length() - t, f.length());
  }
  return block;
}

}  // namespace sage_krylov
