// Regroups a direct sum of cyclic subspaces into the subspaces of the invariant factors. The order of a cyclic subspace
// is the minimal polynomial of its generator. The invariant factors are the Smith form of the diagonal matrix of the
// orders.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

// A new generator is a sum of terms. Each term is the old generator with the number `source`, times multiplier(A).
struct Term {
  Index source;
  Polynomial multiplier;
};

struct Smith {
  Polynomials invariants;  // each divides the next; none is constant
  // The generator for each invariant factor.
  std::vector<std::vector<Term>> generators;

  // Whether the new generators are the old ones in another order.
  [[nodiscard]] bool only_permutes() const;
};

// The orders must be monic and not constant. This uses only greatest common divisors, and factors no polynomial.
Smith smith_form(const Polynomials& orders);

}  // namespace sage_krylov
