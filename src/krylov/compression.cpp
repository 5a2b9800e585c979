#include "krylov/compression.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/product.hpp"
#include "krylov/chain_block.hpp"
#include "krylov/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

Index capacity(const Operator& a) {
  return a.size + a.size / krylov_cutoffs.spare_fraction + 2 * Compression::width(a.field, a.size);
}

// Returns `count` vectors at which to start new chains. At least one of them is a unit vector outside the span so far,
// so each call makes progress. The unit vectors are spread evenly, because neighbouring ones often lie in one orbit.
Matrix fresh_vectors(const Echelon& echelon, Index count, Index size, Random* random) {
  const Indices free = echelon.free_cols();
  const Index units = random != nullptr ? 1 : count;
  const Matrix unit_vectors(echelon.field(), units, size);
  for (Index i = 0; i < units; ++i) set_entry(unit_vectors, i, free[(2 * i + 1) * std::ssize(free) / (2 * units)], 1);
  return stacked(
      random != nullptr ? random->matrix(echelon.field(), count - 1, size) : Matrix(echelon.field(), 0, size),
      unit_vectors);
}

}  // namespace

Index Compression::width(const Field& field, Index size) {
  const FieldCutoffs& tuning = field.tuning();
  const Index most = std::max(tuning.block_width, size / krylov_cutoffs.growth_size * tuning.block_growth);
  return std::clamp<Index>(size / krylov_cutoffs.least_block_steps, 2, most);
}

Compression::Compression(const Operator& a, ConstView seed, Random* random, Index short_length)
    : echelon_(a.field, a.size, capacity(a)) {
  const Phase phase("compression");
  const Index n = a.size;
  const Index usual = width(a.field, n);
  ChainBlock block(a, echelon_, capacity(a));
  block.start(seed);
  // If the chains have been short, more of them are started at once.
  for (Index target = usual, starts = 0; echelon_.rank() < n || block.live() > 0; block.advance()) {
    const Index missing = n - echelon_.rank();
    if (missing == 0 || 2 * block.live() > usual) continue;
    const bool were_short = ++starts > 2 && block.live() == 0 && block.age() <= short_length;
    if (were_short && krylov_cutoffs.left_fraction * missing >= n) break;
    if (echelon_.rank() > 0) target = std::max(usual, std::min(2 * target, missing / block.age()));
    block.start(fresh_vectors(echelon_, std::clamp<Index>(target - block.live(), 1, missing), n, random));
  }

  const Indices lengths = block.lengths();
  Indices chains = index_range(0, std::ssize(lengths));
  std::erase_if(chains, [&](Index j) { return lengths[j] == 0; });
  form_ = {pick(lengths, chains), block.tails(chains)};
  births_ = block.births();
  basis_ = std::move(block).basis();
  module_ = std::make_unique<ChainOperator>(form_);
}

Matrix Compression::coordinates(ConstView vectors) const {
  // The most common request is for the seed. It is the first basis vector, so its coordinates need no computation.
  if (basis_.rows > 0 && equal(vectors, basis_.row(0))) {
    Matrix first(*vectors.field, 1, vectors.cols);
    set_entry(first, 0, 0, 1);
    return first;
  }
  return gather_cols(echelon_.divide_right(vectors), births_);
}

Matrix Compression::lift(ConstView coordinates) const {
  const Phase phase("return to the original basis");
  return product(coordinates, basis_);
}

std::optional<ChainLift> Compression::lift_for(IndexSpan lengths) const {
  const Field& field = *basis_.field;
  const Index n = basis_.rows;
  const Index total = sum(lengths);
  if (total == 0 || n == 0) return std::nullopt;
  const Index count = std::ssize(positions_above(lengths, 0));
  const LiftShape shape{field, n, form_.tails.rows, largest(form_.lengths), count, ceil_div(total, count)};
  const ChainLift way = chain_lift_for(shape);
  if (krylov_cutoffs.series_lift_weight * way.cycles >= field.product_cycles(total, n, n)) return std::nullopt;
  return way;
}

Matrix Compression::lift_chains(ConstView chains, IndexSpan lengths) const {
  if (!lift_for(lengths)) return lift(chains);
  const Indices present = positions_above(lengths, 0);
  return lift_chains({pick(lengths, present), gather_rows(chains, pick(offsets_of(lengths), present)),
                      gather_cols(chains, chain_ends(form_.lengths))});
}

Matrix Compression::lift_chains(const DroppedChains& chains) const {
  const std::optional<ChainLift> way = lift_for(chains.lengths);
  if (!way) return lift(iterate(*module_, chains.firsts, chains.lengths));
  const Phase phase(way->phase);
  return way->lift(form_, basis_, chains);
}

// Several chains are better iterated together, and chains of very different lengths would waste most of the work.
std::optional<DroppedChains> Compression::dropped_chains(ConstView vectors, IndexSpan counts) const {
  const Index longest = largest(counts);
  if (2 * longest <= sum(counts) || counts.size() > 4 || form_.tails.rows * largest(form_.lengths) > 2 * basis_.rows ||
      !lift_for(counts))
    return std::nullopt;
  const Indices present = positions_above(counts, 0);
  DroppedChains chains{pick(counts, present), gather_rows(vectors, present),
                       Matrix(*vectors.field, 0, form_.tails.rows)};
  for (Index i = 0; i < chains.firsts.rows; ++i)
    chains.dropped = stacked(chains.dropped, dropped_coordinates(form_, chains.firsts.row(i), chains.lengths[i]));
  return chains;
}

// Returns K^-1 times the rows.
Matrix Compression::divide_left(Matrix rows) const {
  permute_rows(rows, increasing_order(births_));
  echelon_.divide_left_in_place(rows);
  return rows;
}

Matrix Compression::lift_dual(ConstView coordinates) const { return transposed(divide_left(transposed(coordinates))); }

Matrix Compression::commuting_matrix(ConstView images) const {
  Matrix chains = lift_chains(iterate(*module_, images, form_.lengths), form_.lengths);
  const Phase phase("division by the basis");
  return divide_left(std::move(chains));
}

}  // namespace sage_krylov
