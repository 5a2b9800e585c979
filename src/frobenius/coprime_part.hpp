// Takes most of a long first chain out of a triangular form, so that cyclic_split.hpp has only a small matrix to split.
//
// Over a small field, the polynomial of the first chain is usually the characteristic polynomial without a few small
// factors. Write it as a c, where a is coprime to c and to the polynomials of all the other chains. If g generates the
// first chain, then g c(A) has the minimal polynomial a, and its orbit is a direct summand of the space. Only the
// quotient by that orbit remains to be split.
#pragma once

#include "frobenius/cyclic_split.hpp"

namespace sage_krylov {

class CoprimePart {
 public:
  explicit CoprimePart(const ChainForm& form);

  [[nodiscard]] bool is_worthwhile() const { return 2 * a_.degree() > form_.tails.cols; }
  [[nodiscard]] ChainForm quotient() const;
  // Turns a splitting of the quotient into a splitting of the whole space.
  void complete(CyclicSum& sum, bool with_generators) const;

 private:
  [[nodiscard]] Matrix lift(const CyclicSum& sum) const;

  const ChainForm& form_;
  Polynomial a_;
  Polynomial c_;
};

}  // namespace sage_krylov
