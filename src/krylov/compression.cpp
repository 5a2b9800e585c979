#include "krylov/compression.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "krylov/chain_lift.hpp"
#include "krylov/relations.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

Index capacity(const Operator& a) {
  return a.size + a.size / cutoffs.spare_fraction + 2 * Compression::width(a.field, a.size);
}

// The chains that are being computed. They all advance together, so once an iterate is dependent, all later iterates of
// that chain are dependent too. A chain is live until then, and its head is its next iterate.
class Block {
 public:
  Block(const Operator& a, Echelon& echelon)
      : a_(a), echelon_(echelon), heads_(a.field, 0, a.size), born_(Matrix::undefined(a.field, a.size, a.size)) {}

  [[nodiscard]] Index live() const { return heads_.rows; }

  void start(ConstView vectors) {
    heads_ = stacked(heads_, vectors);
    for (Index i = 0; i < vectors.rows; ++i) {
      chains_.push_back(std::ssize(members));
      members.emplace_back();
      endings.push_back(-1);
    }
  }

  // Eliminates the next `steps` iterates of each live chain.
  void advance(Index steps) {
    const Index width = live();
    const Matrix batch = Matrix::undefined(a_.field, steps * width, a_.size);
    copy(batch.row_range(0, width), heads_);
    for (Index t = 1; t < steps; ++t) {
      report_progress(echelon_.rank() + t * width, a_.size + width);
      a_.apply(batch.row_range(t * width, width), batch.row_range((t - 1) * width, width));
    }
    Index birth = echelon_.rank();
    const Echelon::Outcome outcome = echelon_.insert(batch);
    gather_rows(born_.row_range(birth, std::ssize(outcome.kept)), batch, outcome.kept);
    for (const Index row : outcome.kept) members[chains_[row % width]].push_back(birth++);
    for (Index k = 0; k < outcome.relations.rows; ++k) {
      Index& ending = endings[chains_[outcome.dependent[k] % width]];
      if (ending >= 0) continue;
      ending = relations.count();
      relations.add(outcome.relations.row(k));
    }
    Indices survivors;
    for (Index i = 0; i < width; ++i) {
      if (endings[chains_[i]] < 0) survivors.push_back(i);
    }
    heads_ = Matrix::undefined(a_.field, std::ssize(survivors), a_.size);
    a_.apply(heads_, gather_rows(batch.rows_from((steps - 1) * width), survivors));
    chains_ = pick(chains_, survivors);
  }

  [[nodiscard]] ConstView born() const { return born_; }

  std::vector<Indices> members;  // for each chain, the births of its vectors
  Indices endings;               // for each chain, the number of its relation, or -1 while it is live
  Relations relations;

 private:
  const Operator& a_;
  Echelon& echelon_;
  Matrix heads_;
  Indices chains_;  // the chain to which each head belongs
  Matrix born_;
};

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
  const Index most = std::max(tuning.block_width, size / cutoffs.growth_size * tuning.block_growth);
  return std::clamp<Index>(size / cutoffs.least_block_steps, 2, most);
}

Compression::Compression(const Operator& a, ConstView seed, Random* random) : echelon_(a.field, a.size, capacity(a)) {
  const Phase phase("compression");
  const Index n = a.size;
  const Index usual = width(a.field, n);
  Block block(a, echelon_);
  block.start(seed);
  // `age` is the number of steps since chains were last started. The steps of a batch grow with it, so that at most a
  // constant share of the iterates is computed after the end of a chain. If the chains have been short, more of them
  // are started at once.
  for (Index age = 0, target = usual; echelon_.rank() < n || block.live() > 0;) {
    const Index missing = n - echelon_.rank();
    if (missing > 0 && 2 * block.live() <= usual) {
      if (echelon_.rank() > 0) target = std::max(usual, std::min(2 * target, missing / (2 * age)));
      block.start(fresh_vectors(echelon_, std::clamp<Index>(target - block.live(), 1, missing), n, random));
      age = 0;
    }
    const Index room = (capacity(a) - echelon_.rank()) / block.live();
    const Index steps = std::clamp<Index>(std::min(std::max<Index>(3, 2 * age), missing / block.live() + 2), 1,
                                          std::max<Index>(room, 1));
    block.advance(missing > 0 ? steps : 1);
    age += steps;
  }

  Indices endings;
  for (Index j = 0; j < std::ssize(block.members); ++j) {
    if (block.members[j].empty()) continue;
    form_.lengths.push_back(std::ssize(block.members[j]));
    endings.push_back(block.endings[j]);
    births_.insert(births_.end(), block.members[j].begin(), block.members[j].end());
  }
  form_.tails = gather_cols(block.relations.solve(echelon_, endings), births_);
  basis_ = gather_rows(block.born(), births_);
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

Matrix Compression::lift_chains(Matrix chains, IndexSpan lengths) const {
  if (chains.empty() || cutoffs.series_lift_weight * series_lift_cycles(form_, lengths) >
                            basis_.field->product_cycles(chains.rows, basis_.rows, basis_.cols)) {
    return lift(chains);
  }
  const Phase phase("return to the original basis by series");
  return lift_by_series(form_, basis_, std::move(chains), lengths);
}

// Returns K^-1 times the rows.
Matrix Compression::divide_left(Matrix rows) const {
  const Matrix by_birth = Matrix::undefined(*basis_.field, rows.rows, rows.cols);
  scatter_rows(by_birth, std::exchange(rows, {}), births_);
  return echelon_.divide_left(by_birth);
}

Matrix Compression::lift_dual(ConstView coordinates) const { return transposed(divide_left(transposed(coordinates))); }

Matrix Compression::commuting_matrix(ConstView images) const {
  Matrix chains = lift_chains(iterate(*module_, images, form_.lengths), form_.lengths);
  const Phase phase("division by the basis");
  return divide_left(std::move(chains));
}

}  // namespace sage_krylov
