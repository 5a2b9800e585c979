#include "sparse/structure/elimination.hpp"

#include <optional>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/products/packing.hpp"
#include "sparse/structure/active_matrix.hpp"

namespace sage_krylov {
namespace {

using Pivot = Elimination::Pivot;
using Crossing = ActiveMatrix::Crossing;

// The most entries that a pivot adds, if its row and its column have these numbers of them.
Index growth(Index r, Index c) { return (r - 1) * (c - 1) - (r + c - 1); }

// The time is about the size times the sum of the entries and some work for each row. So this much growth is still a
// gain.
Index allowance(Index entries, Index size, Index effort) {
  return entries / std::max<Index>(1, size) + effort * sparse_cutoffs.fill_allowance;
}

class Eliminator {
 public:
  Eliminator(const SparseMatrix& a, Index effort)
      : a_(a),
        active_(a),
        effort_(effort),
        waiting_(effort == 0 ? 2 : sparse_cutoffs.longest_pivot_line + effort),
        keeps_values_small_(effort == 1 && has_mostly_small_values(a)),
        minus_one_(a.field().entry_words()) {
    widen(minus_one_.data(), negated(Matrix::identity(a.field(), 1)));
  }

  // A line is looked at again when it changes. A further pass finds those whose crossing lines have become shorter.
  std::vector<Pivot> run() {
    for (Index before = -a_.rows(); 100 * (std::ssize(pivots_) - before) > size();) {
      before = std::ssize(pivots_);
      for (Index line = a_.rows() + a_.cols() - 1; line >= 0; --line) wait(line);
      for (Index count = 1; count < std::ssize(waiting_);) {
        if (waiting_[count].empty()) {
          ++count;
          continue;
        }
        const Index line = waiting_[count].back();
        if (line % 1024 == 0) poll();
        waiting_[count].pop_back();
        if (active_.count(line) == count && try_line(line)) count = 1;
      }
    }
    return std::move(pivots_);
  }

  [[nodiscard]] SparseMatrix rest() const {
    EntryList entries(a_.field(), a_.rows(), a_.cols());
    entries.reserve(active_.entries());
    for (Index i = 0; i < a_.rows(); ++i) {
      if (i % 256 == 0) poll();
      active_.for_each_entry(i, [&](Crossing c) {
        std::ranges::copy(active_.value(c.slot), entries.append(i, c.line - a_.rows()).begin());
      });
    }
    return SparseMatrix(std::move(entries));
  }

 private:
  [[nodiscard]] Index size() const { return std::min(a_.rows(), a_.cols()) - std::ssize(pivots_); }

  void wait(Index line) {
    if (const Index count = active_.count(line); count > 0 && count < std::ssize(waiting_))
      waiting_[count].push_back(static_cast<Position>(line));
  }

  [[nodiscard]] bool is_sign(Index slot) const {
    const auto value = active_.value(slot);
    return std::ranges::equal(value, minus_one_) ||
           (value[0] == 1 && std::ranges::count(value, 0U) + 1 == std::ssize(value));
  }

  // Dividing by anything but 1 or -1 would make small values large.
  bool try_line(Index line) {
    const Index count = active_.count(line);
    if (count > 2 && active_.entries() > a_.entries() + sparse_cutoffs.most_fill * (a_.rows() + a_.cols()))
      return false;
    const Index most = allowance(active_.entries(), size(), effort_);
    if (growth(count, count) > most) return false;  // a better pivot would be found from its shorter line
    std::optional<Crossing> best;
    active_.for_each_entry(line, [&](Crossing c) {
      if (keeps_values_small_ && count > 2 && !is_sign(c.slot)) return;
      if (!best || active_.count(c.line) < active_.count(best->line)) best = c;
    });
    if (!best || growth(count, active_.count(best->line)) > most) return false;
    eliminate(std::min<Index>(line, best->line), std::max<Index>(line, best->line), best->slot);
    return true;
  }

  void eliminate(Index row, Index column, Index slot) {
    const Field& field = a_.field();
    if (pivots_.size() % 64 == 0) poll();
    Pivot pivot{
        row, column - a_.rows(), {}, {}, Matrix::undefined(field, 1, active_.count(row) + active_.count(column))};
    Index next = 0;
    const auto keep = [&](Index from) { narrow(pivot.values.at(0, next++), active_.value(from).data()); };
    keep(slot);
    keep(slot);
    active_.for_each_entry(column, [&](Crossing c) {
      if (c.line == row) return;
      pivot.rows.push_back(c.line);
      keep(c.slot);
    });
    active_.for_each_entry(row, [&](Crossing c) {
      if (c.line == column) return;
      pivot.cols.push_back(c.line - a_.rows());
      keep(c.slot);
    });
    field.invert(pivot.values.at(0, 1));
    field.scale(pivot.values.cols_from(2 + std::ssize(pivot.rows)), pivot.values.at(0, 1));
    active_.remove(row);
    active_.remove(column);
    if (!pivot.rows.empty() && !pivot.cols.empty()) update(pivot);
    for (const Index i : pivot.rows) wait(i);
    for (const Index j : pivot.cols) wait(a_.rows() + j);
    pivots_.push_back(std::move(pivot));
  }

  // The entries that change are gathered into a small dense matrix.
  void update(const Pivot& pivot) {
    const Field& field = a_.field();
    const Matrix block = Matrix::undefined(field, std::ssize(pivot.rows), std::ssize(pivot.cols));
    const Index size = field.entry_words();
    std::vector<std::uint64_t> words(block.cols * size);
    Indices slots;
    for (Index r = 0; r < block.rows; ++r) {
      for (Index c = 0; c < block.cols; ++c) {
        slots.push_back(active_.slot_at(pivot.rows[r], a_.rows() + pivot.cols[c]));
        std::ranges::copy(active_.value(slots.back()), &words[c * size]);
      }
      narrow(block.row(r), words.data());
    }
    field.subtract_outer(block, transposed(pivot.values.col_range(2, block.rows)),
                         pivot.values.cols_from(2 + block.rows));
    for (Index r = 0; r < block.rows; ++r) {
      widen(words.data(), block.row(r));
      for (Index c = 0; c < block.cols; ++c) {
        active_.set(pivot.rows[r], a_.rows() + pivot.cols[c], slots[r * block.cols + c],
                    std::span(words).subspan(c * size, size));
      }
    }
  }

  const SparseMatrix& a_;
  ActiveMatrix active_;
  Index effort_;
  std::vector<std::vector<Position>> waiting_;  // the lines to look at, by their counts
  bool keeps_values_small_;
  std::vector<std::uint64_t> minus_one_;
  std::vector<Pivot> pivots_;
};

// A quick look, which spares most matrices with long rows the copy that can change.
bool has_cheap_pivot(const SparseMatrix& a, Index effort) {
  Indices counts(a.cols());
  for (const Position j : a.storage().columns) ++counts[j];
  const Index most = allowance(a.entries(), std::min(a.rows(), a.cols()), effort);
  for (Index i = 0; i < a.rows(); ++i) {
    if (i % 256 == 0) poll();
    for (const Position j : a.columns(i)) {
      if (effort == 0 ? std::min(a.length(i), counts[j]) == 1 : growth(a.length(i), counts[j]) <= most) return true;
    }
  }
  return false;
}

}  // namespace

Elimination::Elimination(const SparseMatrix& a, Index effort) : rest_(a) {
  require_memory(96 * static_cast<double>(a.rows() + a.cols()));  // what the lines will take, here and in the blocks
  // The slots of the values are numbered in 32 bits.
  if (a.entries() > largest_sparse_size / 2 || !has_cheap_pivot(a, effort)) return;
  const Phase phase("sparse elimination");
  Eliminator eliminator(a, effort);
  pivots_ = eliminator.run();
  rest_ = eliminator.rest();
}

void Elimination::reduce(View y) const {
  for (const Pivot& pivot : pivots_) {
    if (pivot.row % 64 == 0) poll();
    y.field->scale(y.row(pivot.row), pivot.values.at(0, 1));
    for (Index r = 0; r < std::ssize(pivot.rows); ++r)
      y.field->subtract_outer(y.row(pivot.rows[r]), pivot.values.at(0, 2 + r), y.row(pivot.row));
  }
}

void Elimination::complete(View x, ConstView y) const {
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend() && !x.empty(); ++pivot) {
    if (pivot->row % 64 == 0 || x.cols > 1000) poll();
    if (!y.empty()) copy(x.row(pivot->col), y.row(pivot->row));
    const ConstView factors = pivot->values.cols_from(2 + std::ssize(pivot->rows));
    for (Index c = 0; c < factors.cols; ++c)
      x.field->subtract_outer(x.row(pivot->col), factors.at(0, c), x.row(pivot->cols[c]));
  }
}

}  // namespace sage_krylov
