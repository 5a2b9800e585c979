// The centraliser of A is the space of the matrices that commute with A. They are the intertwiners of A with itself.
#pragma once

#include "canonical/intertwiners.hpp"

namespace sage_krylov {

inline Index centralizer_dimension(const Polynomials& invariants) {
  return intertwiner_dimension(invariants, invariants);
}

// A basis of the centraliser, whose matrices are made on demand. The decomposition must outlive it.
class Centralizer : public Intertwiners {
 public:
  explicit Centralizer(const Decomposition& decomposition) : Intertwiners(decomposition, decomposition) {}
};

}  // namespace sage_krylov
