// A ChainForm describes a matrix A in a basis that consists of m chains g, g A, g A^2, ..
//
// A sends each basis vector to the next one, except for the last vector of a chain. The image of that last vector is
// called the tail of the chain. The m tails therefore describe A. A form is triangular if no tail involves a later
// chain.
#pragma once

#include "krylov/operator.hpp"
#include "polymat/polynomial.hpp"

namespace sage_krylov {

struct ChainForm {
  Indices lengths;  // the lengths of the chains, which are all positive
  Matrix tails;     // row j holds the coordinates of the tail of chain j

  // Returns the polynomial of chain j, which is the relation that its tail gives if the other chains are ignored. For a
  // chain that is coupled to no other, it is the minimal polynomial of the generator, also called its order. `starts`
  // is offsets_of(lengths).
  [[nodiscard]] Polynomial order(Index j, IndexSpan starts) const {
    return Polynomial::from_relation(tails.block(j, starts[j], 1, lengths[j]));
  }
  // The product of the polynomials of the chains. The form must be triangular.
  [[nodiscard]] Polynomial characteristic_polynomial() const;
  // The coordinates of the first vector of each chain.
  [[nodiscard]] Matrix generators() const;
};

// The matrix that a ChainForm describes. It takes O(n m) operations for each vector.
class ChainOperator final : public Operator {
 public:
  explicit ChainOperator(const ChainForm& form);
  void apply(View images, ConstView vectors) const override;
  [[nodiscard]] Index cost(ConstView vectors) const override;

 private:
  Indices ends_;
  // The numbers k, in rising order, for which the first k chains span a subspace that A maps into itself.
  Indices closed_;
  Matrix corrections_;
  std::unique_ptr<Multiplier> multiplier_;
};

// The transpose of that matrix.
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
