// The LU factorisation of the textbooks, which swaps only columns. Unlike Echelon it does not reveal the rank: a row
// without a pivot leaves a zero on the diagonal.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// Replaces `a` by L and U, and returns the order of the columns for which a = L U. L takes the diagonal and what is
// below it. U takes the rest, and has ones on its diagonal. Each pivot is the first nonzero entry that can serve.
Indices factor_lu(View a);

struct LuFactors {
  Matrix lower;  // of the shape of `a`
  Matrix upper;  // square
};

// Takes the result of factor_lu apart.
LuFactors lu_factors(ConstView lu);

}  // namespace sage_krylov
