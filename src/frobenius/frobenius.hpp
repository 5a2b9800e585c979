// The Frobenius form of a square matrix A.
//
// The invariant factors f1, .., fs are monic polynomials of positive degree, each of which divides the next. The basis
// W consists of s chains g, g A, g A^2, .. Chain i has deg fi vectors, and its first vector has the minimal polynomial
// fi. So W A W^-1 is block diagonal. Its blocks are companion matrices, with ones above the diagonal and the negated
// coefficients in the last row.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

enum class FrobeniusAlgorithm : std::uint8_t {
  fastest,       // makes a few attempts like las_vegas, and then runs deterministic
  las_vegas,     // starts from pseudo-random vectors, the same in every run
  deterministic  // starts from the unit vectors
};

struct FrobeniusForm {
  Polynomials invariants;
  Matrix basis;
  Index krylov_bases = 0;  // the number of maximal Krylov bases that the computation took
};

FrobeniusForm frobenius_form(ConstView a, FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest);
// Returns only the invariant factors, which is faster.
Polynomials invariant_factors(ConstView a, FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest);
// Returns their product, which is faster still.
Polynomial characteristic_polynomial(ConstView a);

}  // namespace sage_krylov
