#include "krylov/chain_form.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov {

Indices chain_ends(IndexSpan lengths) {
  Indices ends = offsets_of(lengths);
  ends.erase(ends.begin());
  for (Index& end : ends) --end;
  return ends;
}

Polynomial ChainForm::characteristic_polynomial() const {
  const Indices starts = offsets_of(lengths);
  Polynomials orders;
  for (Index j = 0; j < tails.rows; ++j) orders.push_back(order(j, starts));
  return product_of(*tails.field, orders);
}

Matrix ChainForm::generators() const {
  Matrix result(*tails.field, tails.rows, tails.cols);
  for (Index j = 0, start = 0; j < tails.rows; start += lengths[j++]) set_entry(result, j, start, 1);
  return result;
}

// The operator first moves every coordinate to the next position. The last coordinate of a chain should go to its tail
// and not to the next chain. Row j of the corrections is therefore tail j, minus the first vector of the next chain.
ChainOperator::ChainOperator(const ChainForm& form)
    : Operator(*form.tails.field, form.tails.cols),
      ends_(chain_ends(form.lengths)),
      corrections_(ConstView(form.tails)) {
  const Matrix one = Matrix::identity(field, 1);
  for (Index j = 0, reach = -1; j < corrections_.rows; ++j) {
    reach = std::max(reach, last_nonzero(corrections_.row(j)));
    if (reach <= ends_[j]) closed_.push_back(j + 1);
    if (ends_[j] + 1 < size) subtract(corrections_.at(j, ends_[j] + 1), one);
  }
  multiplier_ = prepare_skipping_zeros(corrections_);
}

Index ChainOperator::cost(ConstView vectors) const {
  Index reach = -1;
  for (Index i = 0; i < vectors.rows; ++i) reach += 1 + last_nonzero(vectors.row(i).cols_from(reach + 1));
  return *std::ranges::partition_point(closed_, [&](Index chains) { return ends_[chains - 1] < reach; });
}

void ChainOperator::apply(View images, ConstView vectors) const {
  if (images.empty()) return;
  const Index chains = cost(vectors);
  const Index used = ends_[chains - 1] + 1;
  set_zero(images.col_range(0, 1));
  copy(images.col_range(1, used - 1), vectors.col_range(0, used - 1));
  set_zero(images.cols_from(used));
  multiplier_->multiply(images.col_range(0, used), gather_cols(vectors, std::span(ends_).first(chains)), Update::add);
}

DualChainOperator::DualChainOperator(const ChainForm& form)
    : Operator(*form.tails.field, form.tails.cols),
      ends_(chain_ends(form.lengths)),
      tails_(transposed(form.tails)),
      multiplier_(prepare_skipping_zeros(tails_)) {}

void DualChainOperator::apply(View images, ConstView vectors) const {
  if (images.empty()) return;
  const Matrix feedback = Matrix::undefined(field, vectors.rows, tails_.cols);
  multiplier_->multiply(feedback, vectors, Update::assign);
  copy(images.col_range(0, size - 1), vectors.cols_from(1));
  scatter_cols(images, feedback, ends_);
}

}  // namespace sage_krylov
