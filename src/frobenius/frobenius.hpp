// The Frobenius form of a square matrix A.
//
// The invariant factors f1 | f2 | .. | fs are monic of positive degree. The basis W is made of s chains g, g A, ..,
// where chain i has deg fi vectors and its generator has minimal polynomial fi. So W A W^-1 is block diagonal, and
// its blocks are companion matrices with ones above the diagonal and the coefficients in the last row.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

enum class FrobeniusAlgorithm : std::uint8_t {
  fastest,       // a few draws of las_vegas, then deterministic
  las_vegas,     // starts from pseudo-random vectors, the same in every run
  deterministic  // starts from the unit vectors
};

struct FrobeniusForm {
  Polynomials invariants;
  Matrix basis;
  Index krylov_bases = 0;  // how many it took
};

FrobeniusForm frobenius_form(ConstView a, FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest);
// The same without the basis, which saves about a third of the time.
Polynomials invariant_factors(ConstView a, FrobeniusAlgorithm algorithm = FrobeniusAlgorithm::fastest);

}  // namespace sage_krylov
