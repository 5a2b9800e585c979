// The tuned numbers of krylov/; runtime/cutoffs.hpp defines the terms. None of them changes a result.
//
// They were tuned on an AMD EPYC (Zen 3) with AVX2, and on an Intel Xeon (model 106).
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct KrylovCutoffs {
  Index growth_size = 2048;         // see FieldCutoffs::block_growth
  Index least_block_steps = 6;      // a block of vectors is narrow enough to need this many steps to span the space
  Index compression_gain = 3;       // a compression must be expected to make an iterate this many times cheaper
  Index probe_length = 12;          // chains are followed directly up to this length before the matrix is compressed,
  Index probe_fraction = 100;       // or up to n divided by this number, if that is more
  Index spare_fraction = 8;         // an elimination has room for n iterates, and for n divided by this number more
  Index left_fraction = 4;          // a compression may stop if n divided by this is left for short chains,
  Index later_probe_fraction = 16;  // which are then followed directly up to n divided by this
  Index most_waste = 16;        // with more iterates than this for each useful one, dependent vectors are sifted out
  Index joint_steps = 8;        // the dropped coordinates of this many iterates are multiplied by the tails together
  Index lifted_cols = 256;      // the return to the original basis by values takes strips of this many columns
  Index hybrid_threshold = 16;  // the paper's t: 'hybrid' begins with doubling if there are more than n / t vectors
  Index spanning_chain_elements = 3;  // in a smaller field, one chain spans the space too seldom to try that proof,
  Index most_missing = 32;            // and it is given up if its first recurrence falls short by more than this
  double compression_weight = 1;      // the estimate for a compression is multiplied by this
  double series_lift_weight = 1;      // the estimates of chain_lift.hpp are multiplied by this
};

inline constinit KrylovCutoffs krylov_cutoffs;

namespace costs {

constexpr double iteration_step = 700;        // for each step, besides its product
constexpr double doubling_step = 5000;        // for each doubling, besides its products
constexpr double doubling_byte = 1;           // and for each byte of their results
constexpr double read_byte = 0.05;            // to read an operator from the cache,
constexpr double slowly_read_byte = 0.07;     // this more for each byte beyond fast_cache_bytes(),
constexpr double uncached_byte = 0.15;        // and this more for each byte if it takes over half of last_cache_bytes()
constexpr double series_lift_factor = 1.5;    // in a small field, its products take this many times their estimate
constexpr double elimination_products = 0.5;  // the elimination in a compression takes this many products,
constexpr double eliminated_row = 3500;       // this for each row,
constexpr double eliminated_byte = 12;        // and this for each byte

}  // namespace costs
}  // namespace sage_krylov
