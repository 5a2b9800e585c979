#include "krylov/keller_gehrig.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "krylov/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Gives A, A^2, A^4 and so on. Each square is computed only when it is asked for.
class Squares {
 public:
  explicit Squares(ConstView a) : current_(a) {}
  ConstView next() {
    if (std::exchange(started_, true)) current_ = square_ = product(current_, current_);
    return current_;
  }

 private:
  ConstView current_;
  Matrix square_;
  bool started_ = false;
};

// Chain j starts at the row starts[j], and should reach targets[j] rows. Each chain whose target is above `length` has
// that many rows so far, and gets up to as many more. `power` is A^length.
void double_chains(View rows, IndexSpan starts, IndexSpan targets, Index length, ConstView power) {
  Indices sources;
  for (Index j = 0; j < std::ssize(targets); ++j) {
    for (Index t = 0; t < std::min(length, targets[j] - length); ++t) sources.push_back(starts[j] + t);
  }
  const Matrix images = product(gather_rows(rows, sources), power);
  for (Index& source : sources) source += length;
  scatter_rows(rows, images, sources);
}

Indices shifted_rank_profile(ConstView rows, IndexSpan lengths, IndexSpan shift) {
  Indices priorities;
  for (Index j = 0; j < std::ssize(lengths); ++j) {
    for (Index t = 0; t < lengths[j]; ++t) priorities.push_back(-shift[j] - t);
  }
  const Indices order = decreasing_order(priorities);
  Indices profile = pick(order, row_rank_profile(gather_rows(rows, order)));
  std::ranges::sort(profile);
  return profile;
}

// Doubles the chains, and returns the rank profile of the result. It takes them in batches, and stops once they span
// the space. That often spares half of the iterates.
Indices profile_of_doubled(View rows, IndexSpan starts, IndexSpan targets, Index length, ConstView power) {
  const Index n = rows.cols;
  Echelon echelon(*rows.field, n);
  Indices profile;
  for (Index first = 0, end = 0; first < std::ssize(targets) && echelon.rank() < n; first = end) {
    const Index wanted = std::max(n - echelon.rank(), n / krylov_cutoffs.spare_fraction + 1);
    while (end < std::ssize(targets) && starts[end] - starts[first] < wanted) ++end;
    double_chains(rows, starts.subspan(first), targets.subspan(first, end - first), length, power);
    for (const Index i : echelon.insert(rows.row_range(starts[first], starts[end] - starts[first])).kept)
      profile.push_back(starts[first] + i);
  }
  return profile;
}

// While earlier chains are unfinished, a vector can be independent although an earlier vector of its own chain is not.
// Such a vector still lies in the span of the kept part of its chain and the orbit of the earlier chains. It is
// therefore not in the maximal Krylov basis, and is dropped.
KrylovBasis prefixes_in(IndexSpan profile, ConstView rows, IndexSpan lengths) {
  const Indices starts = offsets_of(lengths);
  Indices prefixes(lengths.size());
  Indices kept;
  Index j = 0;
  for (const Index row : profile) {
    while (row >= starts[j + 1]) ++j;
    if (row != starts[j] + prefixes[j]) continue;
    ++prefixes[j];
    kept.push_back(row);
  }
  return {gather_rows(rows, kept), std::move(prefixes)};
}

}  // namespace

KrylovBasis independent_prefixes(ConstView rows, IndexSpan lengths, IndexSpan shift) {
  return prefixes_in(shift.empty() ? row_rank_profile(rows) : shifted_rank_profile(rows, lengths, shift), rows,
                     lengths);
}

KrylovBasis keller_gehrig_basis(ConstView a, ConstView u, Index limit, IndexSpan shift) {
  const Phase phase("Keller-Gehrig doubling");
  KrylovBasis chains = independent_prefixes(u, Indices(u.rows, 1), shift);
  Squares squares(a);
  for (Index length = 1; length < limit && largest(chains.indices) == length; length *= 2) {
    Indices targets = chains.indices;
    std::ranges::replace(targets, length, 2 * length);
    const Indices starts = offsets_of(targets);
    const Matrix rows = Matrix::undefined(*a.field, starts.back(), a.cols);
    for (Index j = 0, next = 0; j < u.rows; next += chains.indices[j++]) {
      copy(rows.row_range(starts[j], chains.indices[j]), chains.basis.row_range(next, chains.indices[j]));
    }
    if (shift.empty()) {
      chains = prefixes_in(profile_of_doubled(rows, starts, targets, length, squares.next()), rows, targets);
    } else {
      double_chains(rows, starts, targets, length, squares.next());
      chains = independent_prefixes(rows, targets, shift);
    }
  }
  return chains;
}

Matrix keller_gehrig_iterates(ConstView a, ConstView u, IndexSpan counts, Index limit) {
  const Phase phase("Keller-Gehrig doubling");
  const Indices starts = offsets_of(counts);
  Matrix rows = Matrix::undefined(*a.field, starts.back(), a.cols);
  for (Index j = 0; j < u.rows; ++j) {
    if (counts[j] > 0) copy(rows.row(starts[j]), u.row(j));
  }
  Squares squares(a);
  for (Index length = 1; length < std::min(limit, largest(counts)); length *= 2) {
    double_chains(rows, starts, counts, length, squares.next());
  }
  return rows;
}

}  // namespace sage_krylov
