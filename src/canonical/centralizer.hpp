// The centraliser of A is the space of the matrices that commute with A.
//
// Such a matrix is determined by the images of the generators of the Frobenius form. The generator of a block with the
// invariant factor f may go to any vector at which f(A) is zero. In another block, with the invariant factor g, those
// vectors form a space whose dimension is the lower of the two degrees.
#pragma once

#include "frobenius/decomposition.hpp"

namespace sage_krylov {

Index centralizer_dimension(const Polynomials& invariants);

// A basis of the centraliser, whose matrices are made on demand. The decomposition must outlive it.
class Centralizer {
 public:
  explicit Centralizer(const Decomposition& decomposition)
      : decomposition_(decomposition), inverse_basis_(decomposition.inverse_basis()) {}

  // Throws std::invalid_argument unless the number is below the dimension, and is not negative.
  [[nodiscard]] Matrix basis_element(Index number) const;

 private:
  const Decomposition& decomposition_;
  Matrix inverse_basis_;
};

}  // namespace sage_krylov
