// Takes the bulk of a long first chain out of a triangular form, before the rounds of cyclic_split.hpp.
//
// Over a small field the first vector usually misses a few small factors. Write its polynomial as a c, where a is
// coprime to c and to the polynomials of all other chains. Then c(A) g generates a direct summand of order a, and
// only the small quotient by it remains to be split.
#pragma once

#include "frobenius/cyclic_split.hpp"

namespace sage_krylov {

class CoprimePart {
 public:
  explicit CoprimePart(const ChainForm& form);

  [[nodiscard]] bool is_worthwhile() const { return 2 * a_.degree() > form_.tails.cols; }
  [[nodiscard]] ChainForm quotient() const;
  // From a splitting of the quotient to one of the whole space.
  void complete(CyclicSum& sum, bool with_generators) const;

 private:
  [[nodiscard]] Matrix lift(const CyclicSum& sum) const;

  const ChainForm& form_;
  Polynomial a_;
  Polynomial c_;
};

}  // namespace sage_krylov
