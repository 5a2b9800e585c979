// The method of Schoenhage and Strassen, whose cost is nearly linear in the degree over every field.
//
// Let r be 2, or 3 in characteristic 2. Modulo the polynomial 1 + x^q + .. + x^((r - 1) q), the variable x is a root of
// unity of the order r q. Both factors are cut into pieces, which are short enough that their products are not changed
// by reduction modulo that polynomial. A fast Fourier transform with a power of x as its root then needs only shifts
// and additions. It leaves one product of short polynomial matrices for each of its points.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

struct FourierSizes {
  // The sizes for a transform with r^levels points, where the two factors have `length` coefficients together.
  FourierSizes(const Field& field, Index length, Index levels);

  Index radix;   // r
  Index points;  // it divides r q
  Index piece;   // the length of a piece
  Index block;   // q
  Index degree;  // (r - 1) q, which is the length of the factors of the short products
};

// Neither factor may be zero, and `levels` is at least 1.
PolyMatrix product_by_fourier(const PolyMatrix& a, const PolyMatrix& b, Index levels);

}  // namespace sage_krylov
