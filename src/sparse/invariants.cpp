#include "sparse/invariants.hpp"

#include <map>

#include "frobenius/frobenius.hpp"
#include "long_run/long_run.hpp"
#include "polymat/diagonal_smith.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/structure/blocks.hpp"
#include "sparse/wiedemann/route.hpp"
#include "sparse/wiedemann/summands.hpp"

namespace sage_krylov {
namespace {

Summands block_summands(const SparseMatrix& a, Goal goal, const SparseOptions& options) {
  if (a.rows() == 1) return {{Polynomial::from_relation(to_dense(a)), 1}};
  std::optional<Summands> found;
  if (!prefers_dense(a, costs::dense_invariants, options)) found = wiedemann_summands(a, goal, options);
  return found ? std::move(*found) : once_each(invariant_factors(to_dense(a)));
}

// The entries beside the blocks of a triangular matrix have no effect on its characteristic polynomial.
Summands summands_of(const SparseMatrix& a, Goal goal, const SparseOptions& options) {
  require_square(a);
  if (options.algorithm == SparseAlgorithm::dense) return once_each(invariant_factors(to_dense(a)));
  const auto is_before = [](const Polynomial& f, const Polynomial& g) { return compare(f, g) < 0; };
  std::map<Polynomial, Index, decltype(is_before)> counts;
  for_each_block(a, goal == Goal::characteristic ? Split::triangular : Split::diagonal,
                 [&](const SparseMatrix& block, IndexSpan /*rows*/, IndexSpan /*cols*/) {
                   for (const auto& [order, count] : block_summands(block, goal, options)) counts[order] += count;
                   return true;
                 });
  Summands all;
  for (const auto& [order, count] : counts) all.push_back({order, count});
  return all;
}

Polynomial least_common_multiple(const Field& field, std::span<const Summand> summands) {
  if (summands.size() <= 1) return summands.empty() ? Polynomial::one(field) : summands[0].order;
  const Polynomial f = least_common_multiple(field, summands.first(summands.size() / 2));
  const Polynomial g = least_common_multiple(field, summands.subspan(summands.size() / 2));
  return f * (g / gcd(f, g));
}

}  // namespace

Polynomials invariant_factors(const SparseMatrix& a, const SparseOptions& options) {
  LongRun::set_purpose("invariant factors");
  Polynomials orders;
  for (const auto& [order, count] : summands_of(a, Goal::all, options)) orders.insert(orders.end(), count, order);
  return smith_form(orders).invariants;
}

Polynomial characteristic_polynomial(const SparseMatrix& a, const SparseOptions& options) {
  LongRun::set_purpose("characteristic polynomial");
  Polynomials factors;
  for (const auto& [order, count] : summands_of(a, Goal::characteristic, options))
    factors.push_back(power(order, count));
  return product_of(a.field(), factors);
}

Polynomial minimal_polynomial(const SparseMatrix& a, const SparseOptions& options) {
  LongRun::set_purpose("minimal polynomial");
  return least_common_multiple(a.field(), summands_of(a, Goal::minimal, options));
}

}  // namespace sage_krylov
