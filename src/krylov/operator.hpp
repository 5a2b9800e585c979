// An operator is a linear map v -> v A on rows of length n, given by a function that applies it to a block of rows.
#pragma once

#include "dense/products/zero_blocks.hpp"

namespace sage_krylov {

class Operator {
 public:
  Operator(const Field& field, Index size) : field(field), size(size) {}
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  virtual void apply(View images, ConstView vectors) const = 0;
  // Returns the number of multiplications that one iterate of such a vector takes, divided by n.
  [[nodiscard]] virtual Index cost(ConstView vectors) const = 0;

  const Field& field;
  const Index size;
};

// A square matrix, which must outlive the operator.
class DenseOperator final : public Operator {
 public:
  explicit DenseOperator(ConstView a) : Operator(*a.field, a.rows), multiplier_(prepare_skipping_zeros(a)) {}
  void apply(View images, ConstView vectors) const override {
    if (!images.empty()) multiplier_->multiply(images, vectors, Update::assign);
  }
  [[nodiscard]] Index cost(ConstView /*vectors*/) const override { return size; }

 private:
  std::unique_ptr<Multiplier> multiplier_;
};

// Returns counts[i] iterates of each row i, one chain after another. Each step applies the operator once, to all the
// chains that are not yet long enough.
Matrix iterate(const Operator& a, ConstView vectors, IndexSpan counts);

}  // namespace sage_krylov
