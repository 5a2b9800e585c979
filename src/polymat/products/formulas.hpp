// Formulas that multiply two pieces of polynomials with few multiplications of coefficients.
//
// If the field has enough elements, the pieces are evaluated at as many points as their product has coefficients. A
// tiny prime field takes the formulas of dense/products/extension/product_formula.hpp, which need a few times as many
// values.
#pragma once

#include "dense/products/extension/product_formula.hpp"

namespace sage_krylov {

// Row i of this square matrix holds the powers of the element with the number i. The first of those elements is 0.
Matrix vandermonde(const Field& field, Index points);
// The number of values for pieces of these lengths, which may be an estimate, or 0 if there is no formula.
Index formula_values(const Field& field, Index first, Index second);
// The evaluation has a column for each coefficient of the longer piece, and the interpolation has a row for each
// coefficient of the product.
ProductFormula formula_for(const Field& field, Index first, Index second);

}  // namespace sage_krylov
