// Over a large field, the iterates of one vector usually span the whole space. That can be proved without elimination.
//
// The last coordinates of the iterates satisfy a linear recurrence. Its polynomial divides the minimal polynomial of
// the vector, and 2 n terms determine it. If it has the degree n, then the first n iterates are independent.
#pragma once

#include <optional>

#include "krylov/dropped.hpp"

namespace sage_krylov {

struct SpanningChain {
  DroppedChains chain;  // the first n iterates
  Polynomial order;  // the minimal polynomial of the vector, which is the characteristic polynomial
};

// Returns nothing if the recurrence is shorter than n. That can also happen for a vector whose iterates span the space.
std::optional<SpanningChain> spanning_chain(const ChainForm& form, ConstView vector);

// Let spanning_chain have found the polynomial f for the generator v of the first chain of `form`. This returns the
// coefficients of one polynomial y[j] for each chain j. The generator of that chain is v (y[j] / y[0])(A), where the
// quotient is taken modulo f.
Matrix generator_polynomials(const ChainForm& form, const Polynomial& f);

}  // namespace sage_krylov
