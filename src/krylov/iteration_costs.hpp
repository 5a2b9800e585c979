// Estimates of processor cycles, by which the default chooses how to iterate. Every way gives the same result.
#pragma once

#include "krylov/operator.hpp"

namespace sage_krylov {

// An operator is applied `steps` times to a block of `rows` vectors. Its Operator::cost for them is `cost`.
struct Iteration {
  const Operator& a;
  Index cost;
  Index steps;
  Index rows;
};

// The work for these counts of iterates of the vectors. There must be at least one iterate.
Iteration iteration_for(const Operator& a, ConstView vectors, IndexSpan counts);

// The cycles to do that work step by step, and by Keller-Gehrig's doubling.
double stepping_cycles(const Iteration& work);
double doubling_cycles(const Iteration& work);
// Whether the operator is large enough for the estimates below to be worth making.
bool may_compress(const Operator& a);
// Whether a compression is faster than both. Besides its iterations, that way takes `other_cycles`.
bool gains_by_compression(const Iteration& work, double other_cycles);
// The cycles of the elimination in a compression, and of the return of the iterates to the original basis.
double elimination_cycles(const Operator& a);
double lift_cycles(const Iteration& work);

}  // namespace sage_krylov
