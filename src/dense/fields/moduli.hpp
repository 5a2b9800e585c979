// What a field needs to know of its modulus. That is a number, or a polynomial f over GF(p). The polynomial is monic
// and not constant, and is given as a row of coefficients, the constant one first.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// GMP's test is certain below 2^64, and no larger composite number is known to pass it.
bool is_probable_prime(std::span<const std::uint64_t> words);

bool is_irreducible(ConstView f);
// Column u of the result holds the coefficients of t^u modulo f, for each u below `count`.
Matrix reduction_matrix(ConstView f, Index count);
// Replaces the row `a`, which has deg f coefficients and is coprime to f, by its inverse modulo f.
void invert_modulo(View a, ConstView f);
// Does the same for an entry of GF(2^k) with k up to 128. f is the whole row of a Matrix.
void invert_bits_modulo(View a, ConstView f);

}  // namespace sage_krylov
