// Two ways to take chains from the coordinates of a ChainForm to the original basis.
//
// Let the rows of K be the b chains of the form in the original basis, and let the longest have the length d. The plain
// way is to multiply the coordinates by K, with n^2 operations for each vector. If the field has 2 d elements, then
// these ways take O(n (b + d)) for each vector of a long chain. Both return the iterates times K.
#pragma once

#include "krylov/dropped.hpp"

namespace sage_krylov {

// This takes two products of polynomial matrices, and works in every field. It is Algorithm 5 of the paper for the
// fraction that the tails define.
Matrix lift_by_series(const ChainForm& form, ConstView k, const DroppedChains& chains);
// This works with values at points throughout, which saves a third of the operations. The field must have more than d
// elements, and more than 2.
Matrix lift_by_values(const ChainForm& form, ConstView k, const DroppedChains& chains);

// The sizes n, b and d as above, and the number and the typical length of the chains that are lifted.
struct LiftShape {
  const Field& field;
  Index n, b, d, chains, length;
};

// Estimates of their processor cycles.
double series_lift_cycles(const LiftShape& shape);
double value_lift_cycles(const LiftShape& shape);

struct ChainLift {
  Matrix (*lift)(const ChainForm& form, ConstView k, const DroppedChains& chains);
  const char* phase;
  double cycles;
};

// The way that suits the shape.
ChainLift chain_lift_for(const LiftShape& shape);

}  // namespace sage_krylov
