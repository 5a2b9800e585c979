// A compression is a basis of the whole space that consists of few chains. In that basis the operator is a ChainForm,
// which is cheap to apply. The space with this cheap operator is called the compressed module.
//
// The basis is found by dense products. A block of vectors is iterated together, as chain_block.hpp describes, and new
// vectors take the place of the chains that have ended.
#pragma once

#include <optional>

#include "dense/echelon.hpp"
#include "dense/fields/random.hpp"
#include "krylov/chain_lift.hpp"

namespace sage_krylov {

class Compression {
 public:
  // The first chain starts at the row `seed`, unless that is zero. The other chains start at vectors from `random`, or
  // at unit vectors if `random` is null. The result is right for any choice, but random vectors give few chains of
  // about equal length.
  //
  // With `short_length`, it stops early if much of the space is left and the chains there are at most that long. The
  // basis then spans an invariant subspace that holds the seed, and only the form and the lifts may be used.
  Compression(const Operator& a, ConstView seed, Random* random, Index short_length = 0);

  // The number of chains that a compression of this size starts with.
  static Index width(const Field& field, Index size);

  [[nodiscard]] bool is_whole() const { return basis_.rows == basis_.cols; }
  [[nodiscard]] const Operator& module() const { return *module_; }
  [[nodiscard]] const ChainForm& form() const { return form_; }
  // Let K be the matrix whose rows are the basis. These return X K^-1, X K, and X times the transpose of K^-1.
  [[nodiscard]] Matrix coordinates(ConstView vectors) const;
  [[nodiscard]] Matrix lift(ConstView coordinates) const;
  [[nodiscard]] Matrix lift_dual(ConstView coordinates) const;
  // Returns the same as `lift` for rows that are chains of these lengths. That can be much faster.
  [[nodiscard]] Matrix lift_chains(ConstView chains, IndexSpan lengths) const;
  [[nodiscard]] Matrix lift_chains(const DroppedChains& chains) const;
  // Iterates the vectors without keeping their iterates. It returns nothing if those would be the faster way to lift.
  [[nodiscard]] std::optional<DroppedChains> dropped_chains(ConstView vectors, IndexSpan counts) const;
  // Returns the matrix that commutes with the operator and sends the generators of the chains to `images`, which are
  // given in coordinates. There must be such a matrix.
  [[nodiscard]] Matrix commuting_matrix(ConstView images) const;

 private:
  // The best way of chain_lift.hpp for chains of these lengths, or nothing if a plain product is better.
  [[nodiscard]] std::optional<ChainLift> lift_for(IndexSpan lengths) const;
  [[nodiscard]] Matrix divide_left(Matrix rows) const;

  Echelon echelon_;
  Indices births_;  // the birth of each row of basis_, which is its position in echelon_
  Matrix basis_;
  ChainForm form_;
  std::unique_ptr<ChainOperator> module_;
};

}  // namespace sage_krylov
