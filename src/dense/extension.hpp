// Extension fields. GF(p^k) is the ring of polynomials in t over GF(p), modulo a monic irreducible polynomial of the
// degree k, which is called the defining polynomial. An element is a polynomial of lower degree, and has k
// coefficients.
//
// An entry holds its coefficients side by side, the constant one first. Each takes one bit if p is 2, and otherwise as
// many bytes as an entry of GF(p). Zeros fill the entry up to 1, 2 or 4 bytes, or to a multiple of 8 bytes.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// The defining polynomial is a row of coefficients over `prime_field`, the constant one first. Throws
// std::invalid_argument unless it is monic and irreducible, and has a degree of at least 2.
std::shared_ptr<const Field> make_extension_field(std::shared_ptr<const Field> prime_field,
                                                  ConstView defining_polynomial);

// Returns a matrix over the prime field, whose row j holds the coefficients of entry j of `row`.
Matrix coefficients_of(ConstView row);
// Sets the entries of `row` from such a matrix.
void set_coefficients(View row, ConstView coefficients);

}  // namespace sage_krylov
