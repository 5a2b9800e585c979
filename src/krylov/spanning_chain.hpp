// The iterates of one vector often span the whole space. That can be proved without elimination.
//
// Each coordinate of the iterates satisfies a linear recurrence. Its polynomial divides the minimal polynomial of the
// vector, and 2 n terms determine it. If the least common multiple of such polynomials has the degree n, then the first
// n iterates are independent.
#pragma once

#include <optional>

#include "krylov/dropped.hpp"

namespace sage_krylov {

struct SpanningChain {
  DroppedChains chain;      // the first n iterates
  Polynomial order;         // the minimal polynomial of the vector, which is the characteristic polynomial
  bool by_last_coordinate;  // whether that coordinate alone has this polynomial
};

// Returns nothing if the iterates do not span the space. It also does so if the recurrence of the last coordinate is
// far too short.
std::optional<SpanningChain> spanning_chain(const ChainForm& form, ConstView vector);

// Let spanning_chain have found the polynomial f by the last coordinate, for the generator v of the first chain of
// `form`. This returns the coefficients of one polynomial y[j] for each chain j. The generator of that chain is v (y[j]
// / y[0])(A), where the quotient is taken modulo f.
Matrix generator_polynomials(const ChainForm& form, const Polynomial& f);

}  // namespace sage_krylov
