// Chains that advance together. Their iterates are eliminated in the order in which they were computed, and the
// position of a basis vector in that order is called its birth. Once an iterate is dependent, all later iterates of
// that chain are dependent too. A chain is live until then, and its head is its next iterate.
#pragma once

#include "krylov/chain_form.hpp"
#include "krylov/relations.hpp"

namespace sage_krylov {

class ChainBlock {
 public:
  // The operator and the elimination must outlive the block. The elimination has room for `capacity` rows.
  ChainBlock(const Operator& a, Echelon& echelon, Index capacity);

  void start(ConstView vectors);
  // Eliminates the next iterates of each live chain. Their number grows with the age, so that at most a constant share
  // of the iterates is computed after the end of a chain.
  void advance();

  [[nodiscard]] Index live() const { return heads_.rows; }
  // The number of steps since chains were last started.
  [[nodiscard]] Index age() const { return age_; }

  // The rest is for a block without live chains. It lists the chains in the order in which they were started.
  // Chains can have the length 0.
  [[nodiscard]] Indices lengths() const;
  // The births of the vectors of all the chains, and those vectors, which the block gives up.
  [[nodiscard]] Indices births() const;
  [[nodiscard]] Matrix basis() &&;
  // The coordinates in that basis of the first dependent iterate of each of the given chains.
  [[nodiscard]] Matrix tails(IndexSpan chains) const;

 private:
  [[nodiscard]] Index next_steps() const;

  const Operator& a_;
  Echelon& echelon_;
  Index capacity_;
  Index age_ = 0;
  Matrix heads_;
  Indices chains_;                // the chain to which each head belongs
  Matrix born_;                   // it has `capacity` rows, so that new iterates can be computed in their place
  std::vector<Indices> members_;  // for each chain, the births of its vectors
  Indices endings_;               // for each chain, the number of its relation, or -1 while it is live
  Relations relations_;
};

}  // namespace sage_krylov
