// Repeats the attempts of krylov_run.hpp until the structure of the whole space is proved.
//
// The space is a direct sum of summands, each of which is the Krylov space of one vector. The order of a summand is the
// minimal polynomial of that vector. A block of b vectors reaches at most b summands whose orders share a factor.
#pragma once

#include <optional>

#include "polymat/polynomial.hpp"
#include "sparse/options.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

// What must be right about a list of orders: their product, their least common multiple, or the orders themselves.
enum class Goal : std::uint8_t { characteristic, minimal, all };

struct Summand {
  Polynomial order;
  Index count;  // of the summands that have it
};
using Summands = std::vector<Summand>;

// Leaves out the constants.
Summands once_each(const Polynomials& orders);

// It gives up, and returns nothing, if there are so many summands that the options prefer a dense copy.
std::optional<Summands> wiedemann_summands(const SparseMatrix& a, Goal goal, const SparseOptions& options);

}  // namespace sage_krylov
