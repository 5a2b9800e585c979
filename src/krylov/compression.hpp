// A basis of the whole space that is made of few chains, found at the speed of the matrix product.
//
// A block of vectors is iterated in step, and the iterates are eliminated in the order of their birth. A chain ends
// at its first dependent iterate, and new vectors take the place of the chains that have ended. In that basis the
// operator is a ChainForm: the denominator T of the paper's kernel basis of [xI - A, -V], for these vectors V.
#pragma once

#include "dense/echelon.hpp"
#include "dense/fields/random.hpp"
#include "krylov/chain_form.hpp"

namespace sage_krylov {

class Compression {
 public:
  // The first chain starts at `seed`, a row, unless it is zero. The others start at vectors from `random`, or at unit
  // vectors if it is null. The result is right for any choice; random vectors make the chains few and even.
  Compression(const Operator& a, ConstView seed, Random* random);

  // The number of chains that a compression of this size starts with.
  static Index width(const Field& field, Index size);

  [[nodiscard]] const Operator& module() const { return *module_; }
  // With K the basis: X K^-1, X K and X K^-T.
  [[nodiscard]] Matrix coordinates(ConstView vectors) const;
  [[nodiscard]] Matrix lift(ConstView coordinates) const;
  [[nodiscard]] Matrix lift_dual(ConstView coordinates) const;

 private:
  Echelon echelon_;
  Indices births_;  // where each row of basis_ stands in echelon_
  Matrix basis_;
  std::unique_ptr<ChainOperator> module_;
};

}  // namespace sage_krylov
