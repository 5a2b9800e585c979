#include "krylov/chains.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "krylov/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

Supply Supply::rows_of(ConstView vectors) {
  return {vectors.rows, [vectors](Index first, Index count) { return Matrix(vectors.row_range(first, count)); }};
}

// It is faster to iterate several vectors together, but that works only if their chains are short. The guess is that a
// chain is no longer than those just before it. So a block takes `steps` iterates of `width` vectors, where `width`
// grows with `streak`, the number of chains in a row that have kept to the guess. A wrong guess thus wastes not much
// more work than the right guesses before it have done.
Chains::Chains(const Operator& a, const Supply& supply, Options options)
    : capacity_(a.size + a.size / krylov_cutoffs.spare_fraction + dense_cutoffs.batch_rows),
      echelon_(a.field, a.size, capacity_),
      basis_(Matrix::undefined(a.field, a.size + 1, a.size)) {
  if (options.first_chain.rows > 0) take_chain(options.first_chain);
  Matrix window(a.field, 0, a.size);
  Index window_start = 0;
  for (Index steps = 2, streak = 0; std::ssize(lengths_) < supply.count && missing() > 0 && !gave_up_;) {
    const Index next = std::ssize(lengths_);
    steps = std::min({steps, missing() + 1, options.limit});
    Index width = std::min(std::max(streak, dense_cutoffs.batch_rows / steps), (capacity_ - echelon_.rank()) / steps);
    if (next == 0 || !options.in_blocks || width < 3) {
      width = 1;
      steps = std::min(steps, krylov_cutoffs.probe_length);
    }
    width = std::min(width, supply.count - next);
    if (next + width > window_start + window.rows) {
      const Index ahead =
          next == 0 ? 1 : std::max({width, dense_cutoffs.batch_rows, std::min(2 * window.rows, missing())});
      window = supply.make(next, std::min(ahead, supply.count - next));
      window_start = next;
    }
    const Index in_time = follow_block(a, window.row_range(next - window_start, width), steps, options.limit);
    const Index longest = largest(std::span(lengths_).subspan(next));
    streak = in_time == width ? streak + width : width == 1 && longest > 0 ? streak + 1 : in_time;
    if (longest > 4 * steps && width > 1) streak = 0;
    const Index useful = sum(std::span(lengths_).subspan(next)) + in_time;
    const bool mostly_dependent = in_time == width && width * steps > krylov_cutoffs.most_waste * useful;
    steps = mostly_dependent ? 1 : std::max(longest + 1 + (in_time < width ? longest / 16 : 0), steps / 2);
  }
  lengths_.resize(supply.count);
}

void Chains::take_chain(ConstView iterates) {
  copy(basis_.row_range(0, iterates.rows), iterates);
  relations_.add(echelon_.insert(iterates).relations);
  lengths_.push_back(iterates.rows - 1);
}

// Returns how many chains in a row ended within `steps` iterates. The first chain that did not is followed to its end,
// and the vectors after it are left for a later block.
Index Chains::follow_block(const Operator& a, ConstView vectors, Index steps, Index limit) {
  const Index width = vectors.rows;
  const Matrix batch = Matrix::undefined(a.field, width * steps, a.size);
  copy(batch.every(0, steps, width), vectors);
  for (Index t = 1; t < steps; ++t) {
    report_progress(echelon_.rank(), a.size);
    a.apply(batch.every(t, steps, width), batch.every(t - 1, steps, width));
  }
  Index rank = echelon_.rank();
  const Echelon::Outcome outcome = echelon_.insert(batch);
  Indices kept(width);
  for (const Index row : outcome.kept) ++kept[row / steps];
  for (Index j = 0, relation = 0; j < width; relation += steps - kept[j++]) {
    copy(basis_.row_range(rank, kept[j]), batch.row_range(j * steps, kept[j]));
    rank += kept[j];
    if (kept[j] == steps) {
      echelon_.truncate(rank);
      finish_chain(a, steps, limit);
      return j;
    }
    lengths_.push_back(kept[j]);
    if (kept[j] > 0) relations_.add(outcome.relations.row(relation));
  }
  return width;
}

// The chain's `length` iterates so far are the last rows of the basis.
void Chains::finish_chain(const Operator& a, Index length, Index limit) {
  while (length < limit) {
    const Index rank = echelon_.rank();
    // The first batch is small, so that a short chain wastes little. Each later batch doubles the length of the chain.
    Index count = length < krylov_cutoffs.probe_length ? krylov_cutoffs.probe_length - length : length;
    if (3 * count > 2 * missing()) count = missing() + 1;
    count = std::min(count, limit - length);
    const View batch = basis_.row_range(rank, count);
    for (Index t = 0; t < count; ++t) {
      report_progress(rank + t, a.size);
      a.apply(batch.row(t), basis_.row(rank + t - 1));
    }
    const Echelon::Outcome outcome = echelon_.insert(batch);
    const Index gained = std::ssize(outcome.kept);
    length += gained;
    if (gained < count) {
      lengths_.push_back(length);
      relations_.add(outcome.relations.row(0));
      return;
    }
  }
  gave_up_ = true;
}

ChainForm Chains::form() const {
  ChainForm form{lengths_, relations_.solve(echelon_, index_range(0, relations_.count()))};
  std::erase(form.lengths, 0);
  return form;
}

}  // namespace sage_krylov
