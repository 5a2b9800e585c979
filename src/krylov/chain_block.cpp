#include "krylov/chain_block.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

ChainBlock::ChainBlock(const Operator& a, Echelon& echelon, Index capacity)
    : a_(a),
      echelon_(echelon),
      capacity_(capacity),
      heads_(a.field, 0, a.size),
      born_(Matrix::undefined(a.field, capacity, a.size)) {}

void ChainBlock::start(ConstView vectors) {
  heads_ = stacked(heads_, vectors);
  age_ = 0;
  for (Index i = 0; i < vectors.rows; ++i) {
    chains_.push_back(std::ssize(members_));
    members_.emplace_back();
    endings_.push_back(-1);
  }
}

Index ChainBlock::next_steps() const {
  const Index missing = a_.size - echelon_.rank();
  const Index room = (capacity_ - echelon_.rank()) / live();
  const Index wanted = std::max({Index{2}, age_ / 2, dense_cutoffs.batch_rows / live() / 4});
  return missing == 0 ? 1 : std::max<Index>(1, std::min({wanted, missing / live() + 2, room}));
}

void ChainBlock::advance() {
  const Index steps = next_steps();
  age_ += steps;
  const Index width = live();
  Index birth = echelon_.rank();
  const bool fits = birth + steps * width <= capacity_;
  const Matrix spare = Matrix::undefined(a_.field, fits ? 0 : steps * width, a_.size);
  const View batch = fits ? born_.row_range(birth, steps * width) : View(spare);
  copy(batch.row_range(0, width), heads_);
  for (Index t = 1; t < steps; ++t) {
    report_progress(echelon_.rank() + t * width, a_.size + width);
    a_.apply(batch.row_range(t * width, width), batch.row_range((t - 1) * width, width));
  }
  const Echelon::Outcome outcome = echelon_.insert(batch);
  for (Index k = 0; k < outcome.relations.rows; ++k) {
    Index& ending = endings_[chains_[outcome.dependent[k] % width]];
    if (ending >= 0) continue;
    ending = relations_.count();
    relations_.add(outcome.relations.row(k));
  }
  Indices survivors;
  for (Index i = 0; i < width; ++i) {
    if (endings_[chains_[i]] < 0) survivors.push_back(i);
  }
  heads_ = Matrix::undefined(a_.field, std::ssize(survivors), a_.size);
  a_.apply(heads_, gather_rows(batch.rows_from((steps - 1) * width), survivors));
  for (const Index row : outcome.kept) {
    if (born_.row(birth).data != batch.row(row).data) copy(born_.row(birth), batch.row(row));
    members_[chains_[row % width]].push_back(birth++);
  }
  chains_ = pick(chains_, survivors);
}

Indices ChainBlock::lengths() const {
  Indices lengths;
  for (const Indices& members : members_) lengths.push_back(std::ssize(members));
  return lengths;
}

Indices ChainBlock::births() const {
  Indices births;
  for (const Indices& members : members_) births.insert(births.end(), members.begin(), members.end());
  return births;
}

Matrix ChainBlock::basis() && {
  born_.rows = echelon_.rank();
  permute_rows(born_, births());
  return std::move(born_);
}

Matrix ChainBlock::tails(IndexSpan chains) const {
  return gather_cols(relations_.solve(echelon_, pick(endings_, chains)), births());
}

}  // namespace sage_krylov
