// A matrix in a basis that is made of m chains g, g A, g A^2, ..
//
// Each basis vector is sent to the next, except at the end of a chain, so m rows describe the matrix. They are the
// coefficients of an m x m polynomial matrix T, and the space is the module GF(p)[x]^m / T.
#pragma once

#include "krylov/operator.hpp"
#include "polymat/polynomial.hpp"

namespace sage_krylov {

struct ChainForm {
  Indices lengths;  // all positive
  Matrix tails;     // row j: the coordinates of the iterate that follows chain j

  // The polynomial of chain j modulo the other chains; `starts` is offsets_of(lengths).
  [[nodiscard]] Polynomial order(Index j, IndexSpan starts) const {
    return Polynomial::from_relation(tails.block(j, starts[j], 1, lengths[j]));
  }
};

// The operator of a chain form: O(n m) a vector.
class ChainOperator final : public Operator {
 public:
  explicit ChainOperator(const ChainForm& form);
  void apply(View images, ConstView vectors) const override;
  [[nodiscard]] Index cost(ConstView vectors) const override;

 private:
  Indices ends_;
  Indices closed_;  // the numbers of leading chains that span an invariant subspace, rising
  Matrix corrections_;
  std::unique_ptr<Multiplier> multiplier_;
};

// The operator of its transpose.
class DualChainOperator final : public Operator {
 public:
  explicit DualChainOperator(const ChainForm& form);
  void apply(View images, ConstView vectors) const override;
  [[nodiscard]] Index cost(ConstView /*vectors*/) const override { return std::ssize(ends_); }

 private:
  Indices ends_;
  Matrix tails_;  // transposed
  std::unique_ptr<Multiplier> multiplier_;
};

// The position of the last vector of each chain.
Indices chain_ends(IndexSpan lengths);

}  // namespace sage_krylov
