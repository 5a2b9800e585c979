// An intertwiner of two square matrices A and B is a matrix X with A X = X B. Their sizes may differ.
//
// Such a matrix is determined by the images of the generators of the Frobenius form of A. The generator of a block with
// the invariant factor f may go to any vector at which f(B) is zero. In a block of B with the invariant factor g, those
// vectors are the multiples of g / gcd(f, g), and the degree of that gcd is their dimension.
#pragma once

#include "frobenius/decomposition.hpp"

namespace sage_krylov {

class IntertwinerNumbering;

// The dimension of the space of intertwiners, for two matrices with these invariant factors.
Index intertwiner_dimension(const Polynomials& of_a, const Polynomials& of_b);

// A basis of the intertwiners, whose matrices are made on demand. Both decompositions must outlive it.
class Intertwiners {
 public:
  // Throws std::invalid_argument unless both are over one Field.
  Intertwiners(const Decomposition& of_a, const Decomposition& of_b);

  // Throws std::invalid_argument unless the number is below the dimension, and is not negative.
  [[nodiscard]] Matrix basis_element(Index number) const;

 private:
  const Decomposition& of_a_;
  const Decomposition& of_b_;
  std::shared_ptr<const IntertwinerNumbering> numbering_;
  Matrix inverse_basis_;
};

}  // namespace sage_krylov
