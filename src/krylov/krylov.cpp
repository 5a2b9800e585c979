#include "krylov/krylov.hpp"

#include <algorithm>

#include "krylov/hybrid.hpp"
#include "krylov/keller_gehrig.hpp"
#include "krylov/orbit.hpp"
#include "krylov/pencil.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

constexpr std::uint64_t padding_seed = 1;

Orbit orbit_of(ConstView a, ConstView u, KrylovAlgorithm algorithm) {
  Random random(padding_seed);
  return {DenseOperator(a), Supply::rows_of(u), algorithm == KrylovAlgorithm::compressed ? 0 : usual_probe(a.rows),
          &random};
}

KrylovBasis naive_basis(ConstView a, ConstView u) {
  const Phase phase("naive iteration");
  const Chains chains(DenseOperator(a), Supply::rows_of(u), {.in_blocks = false});
  return {Matrix(chains.basis()), chains.lengths()};
}

}  // namespace

void require_vectors(ConstView a, ConstView u) {
  require_square(a);
  if (u.cols != a.rows) {
    throw std::invalid_argument("the vectors must have length " + std::to_string(a.rows) + ", not " +
                                std::to_string(u.cols));
  }
}

KrylovBasis maximal_krylov_basis(ConstView a, ConstView u, KrylovAlgorithm algorithm) {
  require_vectors(a, u);
  switch (algorithm) {
    case KrylovAlgorithm::naive: return naive_basis(a, u);
    case KrylovAlgorithm::keller_gehrig: return keller_gehrig_basis(a, u);
    case KrylovAlgorithm::polynomial: return polynomial_basis(a, u);
    case KrylovAlgorithm::hybrid: return hybrid_basis(a, u);
    default: {
      const Orbit orbit = orbit_of(a, u, algorithm);
      return {orbit.basis(), orbit.lengths()};
    }
  }
}

Indices maximal_krylov_indices(ConstView a, ConstView u, KrylovAlgorithm algorithm) {
  require_vectors(a, u);
  switch (algorithm) {
    case KrylovAlgorithm::polynomial: return max_indices(pencil_fraction(a, u));
    case KrylovAlgorithm::fastest:
    case KrylovAlgorithm::compressed: return orbit_of(a, u, algorithm).lengths();
    default: return maximal_krylov_basis(a, u, algorithm).indices;
  }
}

Matrix krylov_iterates(ConstView a, ConstView u, IndexSpan counts, KrylovAlgorithm algorithm) {
  require_vectors(a, u);
  require_orders(counts, u.rows);
  double total = 0;
  for (const Index count : counts) total += static_cast<double>(count);
  require_memory(total + a.field->matrix_bytes(total, static_cast<double>(a.rows)));
  if (a.rows == 0) return {*a.field, sum(counts), 0};
  Random random(padding_seed);
  switch (algorithm) {
    case KrylovAlgorithm::naive: {
      const Phase phase("naive iteration");
      return iterate(DenseOperator(a), u, counts);
    }
    case KrylovAlgorithm::keller_gehrig: return keller_gehrig_iterates(a, u, counts, largest(counts));
    case KrylovAlgorithm::polynomial: return krylov_matrix(pencil_fraction(a, u), counts);
    case KrylovAlgorithm::hybrid: return hybrid_iterates(a, u, counts);
    case KrylovAlgorithm::compressed: return iterate_compressed(DenseOperator(a), u, counts, &random);
    default:
      // A single product does not pay for preparing the matrix.
      if (largest(counts) <= 2) return keller_gehrig_iterates(a, u, counts, no_limit);
      return iterate_fastest(DenseOperator(a), u, counts, &random);
  }
}

KrylovBasis shifted_krylov_basis(ConstView a, ConstView u, IndexSpan shift) {
  require_vectors(a, u);
  require_orders(shift, u.rows);
  // Gaps of n make the order that of the chains.
  const bool in_turn =
      std::ranges::adjacent_find(shift, [&](Index s, Index next) { return next - s < a.rows; }) == shift.end();
  return in_turn ? maximal_krylov_basis(a, u) : keller_gehrig_basis(a, u, no_limit, shift);
}

Polynomial vector_minpoly(ConstView a, ConstView v) {
  require_vectors(a, v);
  if (v.rows != 1) throw std::invalid_argument("there must be one vector, not " + std::to_string(v.rows));
  if (is_zero(v)) return Polynomial::one(*a.field);
  return Polynomial::from_relation(orbit_of(a, v, KrylovAlgorithm::fastest).form().tails);
}

}  // namespace sage_krylov
