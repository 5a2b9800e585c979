// The Smith form of a diagonal polynomial matrix, with its multiplier.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

// One term of a new generator: old generator `source` times `multiplier`.
struct Term {
  Index source;
  Polynomial multiplier;
};

struct Smith {
  Polynomials invariants;  // each divides the next; none is constant
  // For a direct sum of cyclic subspaces with the given orders, a generator for each invariant factor.
  std::vector<std::vector<Term>> generators;

  // Whether the new generators are the old ones in another order.
  [[nodiscard]] bool only_permutes() const;
};

// The orders are monic and not constant. Uses gcds only: nothing is factored.
Smith smith_form(const Polynomials& orders);

}  // namespace sage_krylov
