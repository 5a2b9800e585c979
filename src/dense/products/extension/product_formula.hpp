// A formula that multiplies two polynomials of k coefficients over GF(p) with few multiplications.
//
// The product has 2 k - 1 coefficients, so its values at that many points determine it. One of those points is
// infinity, where the value is the top coefficient. If GF(p) has too few points, then remainders modulo small
// irreducible polynomials take the place of further values, and are multiplied by a smaller formula of the same kind.
// That takes 28 multiplications for k = 8 over GF(2), and about 6 k for k = 128.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// Write polynomials as columns of coefficients. Multiply `evaluation` by each factor, and multiply the two results
// entry by entry. The product of the polynomials is `interpolation` times that column.
struct ProductFormula {
  Matrix evaluation;
  Matrix interpolation;
};

ProductFormula product_formula(const Field& prime_field, Index k);

}  // namespace sage_krylov
