// Takes chains from the coordinates of a ChainForm to the original basis, by two products of polynomial matrices.
//
// Let the rows of K be the b chains of the form in the original basis, and let the longest have the length d. The plain
// way is to multiply the coordinates by K, with n^2 operations for each vector. This way takes O(n (b + d)) for each
// vector of a long chain, if the field has 2 d elements. It is Algorithm 5 of the paper for the fraction that the tails
// define.
#pragma once

#include "krylov/chain_form.hpp"

namespace sage_krylov {

// Returns `chains` times K. Its rows are chains under the operator of `form`, with the given lengths.
Matrix lift_by_series(const ChainForm& form, ConstView k, Matrix chains, IndexSpan lengths);

// The sizes n, b and d as above, and the number and the typical length of the chains that are lifted.
struct LiftShape {
  const Field& field;
  Index n, b, d, chains, length;
};

// Estimates the processor cycles of lift_by_series.
double series_lift_cycles(const LiftShape& shape);

}  // namespace sage_krylov
