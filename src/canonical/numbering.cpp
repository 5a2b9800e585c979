#include "canonical/numbering.hpp"

#include <algorithm>

#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The positions at which the invariant factor changes, from 0 to their number. A matrix of size n has fewer than
// sqrt(2 n) runs of equal invariant factors.
Indices run_starts(IndexSpan degrees) {
  Indices starts;
  for (Index i = 0; i < std::ssize(degrees); ++i) {
    if (i == 0 || degrees[i] > degrees[i - 1]) starts.push_back(i);
  }
  starts.push_back(std::ssize(degrees));
  return starts;
}

Index run_of(const Indices& starts, Index block) {
  return std::ranges::upper_bound(starts, block) - starts.begin() - 1;
}

// The number of blocks in a run, from the block `first` on.
Index run_length(const Indices& starts, Index run, Index first) {
  return std::max<Index>(0, starts[run + 1] - std::max(starts[run], first));
}

}  // namespace

IntertwinerNumbering::IntertwinerNumbering(IndexSpan of_a, IndexSpan of_b,
                                           const std::function<Index(Index, Index)>& common_degree)
    : a_runs_(run_starts(of_a)), b_runs_(run_starts(of_b)) {
  for (Index r = 0; r + 1 < std::ssize(a_runs_); ++r) {
    poll();
    Indices& row = degrees_.emplace_back();
    for (Index s = 0; s + 1 < std::ssize(b_runs_); ++s) row.push_back(common_degree(a_runs_[r], b_runs_[s]));
  }
  Indices hooks(std::min(of_a.size(), of_b.size()));
  for (Index i = 0; i < std::ssize(hooks); ++i) hooks[i] = hook_dimension(i);
  hook_starts_ = offsets_of(hooks);
}

IntertwinerNumbering::Place IntertwinerNumbering::place_of(Index number) const {
  if (number < 0 || number >= dimension())
    throw std::invalid_argument("the basis has no element " + std::to_string(number));
  const Index hook = run_of(hook_starts_, number);
  number -= hook_starts_[hook];
  for (Index pair = 0;; ++pair) {
    const Index later = hook + (pair + 1) / 2;
    const Place place = pair % 2 == 0 ? Place{hook, later, number} : Place{later, hook, number};
    if (place.from >= a_runs_.back() || place.to >= b_runs_.back()) continue;
    number -= degrees_[run_of(a_runs_, place.from)][run_of(b_runs_, place.to)];
    if (number < 0) return place;
  }
}

Index IntertwinerNumbering::hook_dimension(Index i) const {
  const Index own_a = run_of(a_runs_, i);
  const Index own_b = run_of(b_runs_, i);
  Index total = 0;
  for (Index s = own_b; s + 1 < std::ssize(b_runs_); ++s) total += degrees_[own_a][s] * run_length(b_runs_, s, i);
  for (Index r = own_a; r + 1 < std::ssize(a_runs_); ++r) total += degrees_[r][own_b] * run_length(a_runs_, r, i + 1);
  return total;
}

}  // namespace sage_krylov
