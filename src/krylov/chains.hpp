// Computes the maximal Krylov basis by its definition. Each vector is iterated until an iterate depends on all the
// vectors that were taken before it.
#pragma once

#include <functional>
#include <limits>

#include "krylov/chain_form.hpp"
#include "krylov/relations.hpp"

namespace sage_krylov {

// A list of vectors that are made only when they are needed, because the first few of them often span the whole space.
struct Supply {
  Index count;
  std::function<Matrix(Index first, Index count)> make;

  // The rows of a matrix, which must outlive the supply.
  static Supply rows_of(ConstView vectors);
};

class Chains {
 public:
  struct Options {
    Index limit = std::numeric_limits<Index>::max();  // give up as soon as a chain is this long
    bool in_blocks = true;    // follow several vectors at once, on the guess that their chains are short
    ConstView first_chain{};  // if it is known, the chain of the first vector with its first dependent iterate
  };

  Chains(const Operator& a, const Supply& supply, Options options);

  [[nodiscard]] bool gave_up() const { return gave_up_; }
  // The length of the chain of each vector of the supply.
  [[nodiscard]] const Indices& lengths() const { return lengths_; }
  [[nodiscard]] ConstView basis() const { return basis_.row_range(0, echelon_.rank()); }
  [[nodiscard]] const Echelon& echelon() const { return echelon_; }
  // Returns the operator in that basis, as a triangular form.
  [[nodiscard]] ChainForm form() const;

 private:
  void take_chain(ConstView iterates);
  Index follow_block(const Operator& a, ConstView vectors, Index steps, Index limit);
  void finish_chain(const Operator& a, Index length, Index limit);
  [[nodiscard]] Index missing() const { return basis_.cols - echelon_.rank(); }

  Index capacity_;
  Echelon echelon_;
  Matrix basis_;  // with a spare row for a dependent iterate
  Indices lengths_;
  Relations relations_;
  bool gave_up_ = false;
};

}  // namespace sage_krylov
