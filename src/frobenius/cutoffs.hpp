// The tuned numbers of frobenius/; runtime/cutoffs.hpp defines the terms. They were tuned on an Intel Xeon (model 207).
//
// All cut-offs but the last three decide which transformation is returned. They must therefore not depend on the
// processor or on the number of threads, and `make tune` leaves them alone.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct FrobeniusCutoffs {
  Index spanning_probe = 8;            // takes the place of probe_length where the chains must span the whole space
  Index coprime_part_chains = 64;      // with more chains, finding the coprime part costs more than it saves
  int draws = 3;                       // the default turns deterministic after this many draws have failed
  Index rounds_per_draw = 24;          // the first draw fails if it needs more rounds than this
  Index rounds_before_sorting = 3;     // after this many rounds, the deterministic algorithm sorts the generators
  Index direct_evaluation_chains = 8;  // with more chains, a polynomial is evaluated by way of the Frobenius form
  Index most_kept_powers = 32;         // an evaluation by products keeps at most this many powers of the matrix
  double decomposition_products = 4;   // f(A) by way of the Frobenius form takes as long as this many products
};

inline constinit FrobeniusCutoffs frobenius_cutoffs;

namespace costs {

// Powers and polynomials of a matrix. See also FrobeniusCutoffs::decomposition_products.
constexpr Index tiny_field = 16;               // below this order, products are so fast
constexpr double tiny_field_products = 3;      // that the Frobenius form takes this many more
constexpr double decomposition_row = 5000;     // for each row and each word of p
constexpr double decomposition_call = 6;       // in rows
constexpr double evaluation_share = 0.4;       // the share of f(A) that is left if the Frobenius form is known
constexpr Index inverse_products = 2;          // an inverse takes as long as this many products
constexpr Index coefficients_per_product = 8;  // adding this many multiples of a matrix takes as long as one product

}  // namespace costs
}  // namespace sage_krylov
