#include "krylov/hybrid.hpp"

#include <bit>

#include "dense/entries.hpp"
#include "krylov/cutoffs.hpp"
#include "krylov/keller_gehrig.hpp"
#include "krylov/pencil.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

bool has_few_vectors(ConstView u) { return u.rows * krylov_cutoffs.hybrid_threshold <= u.cols; }

Index doubling_limit() {
  return static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(krylov_cutoffs.hybrid_threshold)));
}

// Copies the chains of `source`, one after another, to the chains `positions` of `rows`.
void place_chains(View rows, IndexSpan lengths, IndexSpan positions, ConstView source) {
  const Indices starts = offsets_of(lengths);
  Index next = 0;
  for (const Index j : positions) {
    copy(rows.row_range(starts[j], lengths[j]), source.row_range(next, lengths[j]));
    next += lengths[j];
  }
}

}  // namespace

KrylovBasis hybrid_basis(ConstView a, ConstView u) {
  if (has_few_vectors(u)) return polynomial_basis(a, u);
  KrylovBasis doubled = keller_gehrig_basis(a, u, doubling_limit());
  const Indices long_chains = positions_above(doubled.indices, doubling_limit() - 1);
  if (long_chains.empty()) return doubled;
  const KrylovBasis finished = polynomial_basis(a, gather_rows(u, long_chains));

  const Phase phase("final merge");
  Indices lengths = doubled.indices;
  for (Index k = 0; k < std::ssize(long_chains); ++k) lengths[long_chains[k]] = finished.indices[k];
  const Matrix rows = Matrix::undefined(*a.field, sum(lengths), a.cols);
  place_chains(rows, lengths, long_chains, finished.basis);
  for (Index j = 0, from = 0, to = 0; j < u.rows; from += doubled.indices[j], to += lengths[j++]) {
    if (doubled.indices[j] < doubling_limit())
      copy(rows.row_range(to, lengths[j]), doubled.basis.row_range(from, lengths[j]));
  }
  return independent_prefixes(rows, lengths);
}

Matrix hybrid_iterates(ConstView a, ConstView u, IndexSpan counts) {
  if (has_few_vectors(u)) return krylov_matrix(pencil_fraction(a, u), counts);
  Matrix rows = keller_gehrig_iterates(a, u, counts, doubling_limit());
  const Indices long_chains = positions_above(counts, doubling_limit());
  if (long_chains.empty()) return rows;
  const Fraction fraction = pencil_fraction(a, gather_rows(u, long_chains));
  place_chains(rows, counts, long_chains, krylov_matrix(fraction, pick(counts, long_chains)));
  return rows;
}

}  // namespace sage_krylov
