// Every cut-off of the library, tuned on a Xeon with AMX at n = 250 to 4000.
// None depends on the processor or the thread count, because those of krylov/ and frobenius/ decide which
// transformation is returned. Tests lower them, so that small matrices reach every branch.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct Cutoffs {
  // runtime
  double cycles_to_start_thread = 5e5;  // less work than this, for each thread, does not pay for starting them
  double cycles_per_thread = 3e4;       // or for waking them

  // dense
  Index classical_product = 700;   // multiply-adds up to which packing does not pay
  double residue_advantage = 1;    // residues replace digits if their estimated time is below this share
  Index elimination_rows = 16;     // blocks up to this size are eliminated by row operations
  Index triangular_size = 32;      // triangles up to this size are inverted by row operations
  Index binary_block = 64;         // both of the above over GF(2)
  Index wide_block = 8;            // and for p above 2^64
  Index digit_product_words = 16;  // longer moduli leave products to NTL
  Index ntl_product = 32;          // the least dimension at which NTL's product beats the classical one
  Index ntl_block_words = 1024;    // the side of a block for NTL, times the words of p
  Index table_rows = 12;           // over GF(2), products with fewer rows add rows instead of building tables
  Index m4ri_size = 300;           // the least dimension at which M4RI makes up for the copies
  Index m4ri_block = 4096;         // a product of blocks of this size takes well under 0.3 s

  // polymat
  Index evaluation_length = 256;   // longer factors are cut before evaluation, whose transforms are quadratic
  Index iterative_order = 32;      // approximant bases up to this order are built one order at a time
  Index library_length = 1 << 15;  // words of one polynomial that FLINT or NTL gets in one uninterruptible call
  double library_cycles = 2e8;     // and the work of one such product of matrices

  // krylov
  Index block_width = 64;          // generators of the compressed module
  Index binary_block_width = 128;  // the same over GF(2)
  double compression_bytes = 5e5;  // smaller matrices stay in the cache, and are iterated directly
  Index probe_length = 12;         // orbits up to this dimension, or n / probe_fraction, are iterated directly
  Index probe_fraction = 100;
  Index batch_rows = 64;        // the least number of iterates worth an elimination
  Index most_waste = 16;        // iterates for each useful one, beyond which vectors are screened first
  Index vector_cost = 24;       // iterating one vector takes as long as this many in a wide block
  Index hybrid_threshold = 16;  // the paper's t: 'hybrid' doubles its chains while m > n / t

  // frobenius
  Index spanning_probe = 8;            // probe_length, where the whole space is wanted anyway
  Index coprime_part_chains = 64;      // with more chains, its polynomial arithmetic costs more than a round
  int draws = 3;                       // unlucky draws before the default turns deterministic
  Index rounds_per_draw = 24;          // a draw is unlucky if its chains have not come apart by then
  Index first_mixing = 3;              // the first round after which stalled deterministic generators are mixed
  double decomposition_products = 7;   // f(A) by the Frobenius form costs this many products
  double decomposition_cycles = 5000;  // and this many cycles for each row
};

extern Cutoffs cutoffs;

}  // namespace sage_krylov
