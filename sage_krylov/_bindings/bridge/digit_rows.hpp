// The rows of MeatAxe's matrices, over fields of q <= 256 elements.
//
// An element has the number whose digits to the base p are its coefficients. A byte holds as many such numbers as fit,
// as its digits to the base q, the first entry being the most significant.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

void read_digits(View row, const std::uint8_t* from);
void write_digits(std::uint8_t* to, ConstView row);

}  // namespace sage_krylov::bridge
