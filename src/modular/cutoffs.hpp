// The tuned numbers of modular/; runtime/cutoffs.hpp defines the terms. None of them changes a result.
//
// They were tuned on an AMD EPYC (Zen 3) with AVX2.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct ModularCutoffs {
  Index parts_size = 24;     // a smaller matrix goes to Hessenberg form modulo the whole of n
  Index trial_ratio = 16;    // the primes up to this times the size are split off at once, since a pivot may meet them
  Index rows_per_chain = 8;  // a basis of chains is of use if they have this mean length
};

inline constinit ModularCutoffs modular_cutoffs;

}  // namespace sage_krylov
