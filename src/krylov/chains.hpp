// The maximal Krylov basis by its definition: follow each vector until an iterate depends on all that came before.
#pragma once

#include <functional>
#include <limits>

#include "krylov/chain_form.hpp"
#include "krylov/relations.hpp"

namespace sage_krylov {

// A sequence of vectors that are made only when they are needed: often the first few span everything.
struct Supply {
  Index count;
  std::function<Matrix(Index first, Index count)> make;

  // The rows of a matrix, which must outlive the supply.
  static Supply rows_of(ConstView vectors);
};

class Chains {
 public:
  struct Options {
    Index limit = std::numeric_limits<Index>::max();  // give up at a chain that is longer
    bool in_blocks = true;  // follow several vectors at once, on the guess that their chains are short
  };

  Chains(const Operator& a, const Supply& supply, Options options);

  [[nodiscard]] bool gave_up() const { return gave_up_; }
  // One for each vector of the supply.
  [[nodiscard]] const Indices& lengths() const { return lengths_; }
  [[nodiscard]] ConstView basis() const { return basis_.row_range(0, echelon_.rank()); }
  [[nodiscard]] const Echelon& echelon() const { return echelon_; }
  // The operator in that basis. No tail involves a later chain.
  [[nodiscard]] ChainForm form() const;

 private:
  Index follow_block(const Operator& a, ConstView vectors, Index steps, Index limit);
  void finish_chain(const Operator& a, Index length, Index limit);
  [[nodiscard]] Index missing() const { return basis_.rows - echelon_.rank(); }

  Index capacity_;
  Echelon echelon_;
  Matrix basis_;
  Indices lengths_;
  Relations relations_;
  bool gave_up_ = false;
};

}  // namespace sage_krylov
