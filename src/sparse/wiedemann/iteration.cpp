#include "sparse/wiedemann/iteration.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "long_run/cutoffs.hpp"
#include "polymat/records.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

BlockIteration::BlockIteration(Stepper stepper, ConstView start, Index planned, const PolyMatrix* fed)
    : stepper_(std::move(stepper)),
      field_(*start.field),
      fed_(fed),
      width_(start.cols),
      terms_(field_, 0, width_),
      logged_(width_) {
  groups_.push_back(group_of(start, 0, 0));
  if (!Checkpoint::is_wanted(static_cast<double>(planned) * stepper_.box().cycles(width_))) return;
  const auto describe = [&](Writer& out) {
    write_all(out, "iteration", stepper_, start, planned);
    if (fed_ != nullptr) write(out, *fed_);
  };
  checkpoint_.open(describe, std::bind_front(&BlockIteration::restore, this),
                   std::bind_front(&BlockIteration::save, this));
}

BlockIteration::Group BlockIteration::group_of(ConstView vectors, Index first, Index steps) const {
  Matrix block(field_, vectors.rows, padded_width(field_, vectors.cols));
  copy(block.col_range(0, vectors.cols), vectors);
  return {first, vectors.cols, steps, std::move(block)};
}

Index BlockIteration::steps() const { return std::ranges::min_element(groups_, {}, &Group::steps)->steps; }

Index BlockIteration::steps_left(Index count) const {
  Index total = 0;
  for (const Group& group : groups_) total += std::max<Index>(0, count - group.steps);
  return total;
}

// Returns the small matrices for the next steps of the group. Those of a projection are still to be filled in.
Matrix BlockIteration::smalls_for(const Group& group, Index count) const {
  const Index m = stepper_.side_rows();
  Matrix smalls(field_, count * m, group.block.cols);
  for (Index t = 0; t < count && stepper_.feeds(); ++t) {
    transpose(smalls.block(t * m, 0, m, group.count),
              fed_->coefficient(fed_->length() - 1 - group.steps - t).row_range(group.first, group.count));
  }
  return smalls;
}

// The group changes only at the end, so that a checkpoint sees it either before these steps or after them.
void BlockIteration::finish_steps(Group& group, Index count, ConstView smalls, Matrix& block) {
  if (!stepper_.feeds()) {
    copy(terms_.block(group.steps * stepper_.side_rows(), group.first, smalls.rows, group.count),
         smalls.col_range(0, group.count));
  }
  std::swap(group.block, block);
  group.steps += count;
}

void BlockIteration::advance_to(Index count) {
  if (const Index missing = count * stepper_.side_rows() - terms_.rows; missing > 0 && !stepper_.feeds())
    terms_ = stacked(terms_, Matrix(field_, missing, width_));
  // Vectors that no number of workers could share are spared the journey.
  const bool is_divisible = width_ > group_width(field_, width_, width_);
  const double cycles = static_cast<double>(count - steps()) * stepper_.box().cycles(width_);
  const Index workers = is_divisible && count > steps() ? Tasks::workers_for(cycles) : 0;
  workers > 0 ? advance_on_workers(count, workers) : advance_here(count);
}

void BlockIteration::advance_here(Index count) {
  const Index total = steps_left(count);
  std::vector<Matrix> images;
  for (Index done = 0; Group & group : groups_) {
    while (group.steps < count) {
      const Matrix small = smalls_for(group, 1);
      finish_steps(group, 1, small, stepper_.step(group.block, small, images));
      report_progress(++done, total);
    }
  }
}

// Nearly all the tasks have the same number of steps, so that they can share one check.
void BlockIteration::advance_on_workers(Index count, Index workers) {
  split_groups(group_width(field_, width_, workers));
  const Matrix& sample = groups_[0].block;
  const double transfer = costs::sent_byte * static_cast<double>(sample.rows * sample.stride);
  const double wanted = Tasks::cycles_of_one(transfer, workers) / stepper_.box().cycles(sample.cols);
  const Index span = count - steps();
  const auto pieces = static_cast<Index>(static_cast<double>(span) / std::clamp(wanted, 1.0, 1e9));
  const Index usual = std::max<Index>(1, span / std::max(pieces + 1, long_run_cutoffs.least_tasks));
  const auto length_for = [&](const Group& group) { return std::min(usual, count - group.steps); };

  Tasks tasks([&](Writer& out) { write_all(out, step_worker_name, stepper_); });
  const auto submit = [&](Index number) {
    const Group& group = groups_[number];
    if (group.steps >= count) return;
    tasks.submit(number, [&](Writer& out) {
      write_all(out, length_for(group), group.block);
      if (stepper_.feeds()) write(out, smalls_for(group, length_for(group)));
    });
  };
  const auto accept = [&](Index number, Reader& reply) {
    Group& group = groups_[number];
    const Index length = length_for(group);
    Matrix block = reply.matrix(field_, group.block.rows, group.block.cols);
    const Matrix smalls =
        stepper_.feeds() ? smalls_for(group, length) : reply.matrix(field_, length * stepper_.side_rows(), block.cols);
    require_intact(check_for(length).holds(group.block, smalls, block));
    finish_steps(group, length, smalls, block);
  };
  for (Index number = 0; number < std::ssize(groups_); ++number) submit(number);
  check_for(usual);  // while the workers are busy
  for (const Index total = steps_left(count); tasks.running() > 0; report_progress(total - steps_left(count), total))
    submit(tasks.receive(accept));
  checks_.clear();
}

void BlockIteration::split_groups(Index most) {
  std::vector<Group> parts;
  for (const Group& group : groups_) {
    for (Index j = 0; j < group.count; j += most) {
      const ConstView vectors = group.block.col_range(j, std::min(most, group.count - j));
      parts.push_back(group_of(vectors, group.first + j, group.steps));
    }
  }
  groups_ = std::move(parts);
}

const StepCheck& BlockIteration::check_for(Index count) {
  if (!dual_) dual_ = stepper_.dual(StepCheck::width(field_));
  return checks_.try_emplace(count, *dual_, count).first->second;
}

Matrix BlockIteration::take_block() {
  checkpoint_.close();
  if (groups_.size() == 1) return std::move(groups_[0].block);
  Matrix block(field_, stepper_.box().size(), padded_width(field_, width_));
  for (const Group& group : groups_)
    copy(block.col_range(group.first, group.count), group.block.col_range(0, group.count));
  return block;
}

// A record of the log is a rectangle of `terms_`, after its first row and its first column.
void BlockIteration::save(Writer& head, Writer& log) {
  const Index m = stepper_.feeds() ? 0 : stepper_.side_rows();
  for (Group& group : groups_) {
    write_all(head, group.steps, group.block.col_range(0, group.count));
    if (const Index top = logged_[group.first]; top < m * group.steps)
      write_all(log, top, group.first, terms_.block(top, group.first, m * group.steps - top, group.count));
    std::fill_n(logged_.begin() + group.first, group.count, m * group.steps);
  }
}

void BlockIteration::restore(Reader& head, Reader& log) {
  const Index m = stepper_.feeds() ? 0 : stepper_.side_rows();
  std::vector<Group> groups;
  Indices logged;
  while (head.bytes_left() > 0) {
    const Index steps = head.count(fed_ != nullptr ? fed_->length() : m > 0 ? 8 * log.bytes_left() / m : INT64_MAX);
    const Matrix vectors = head.matrix(field_);
    require_intact(vectors.rows == stepper_.box().size() && 0 < vectors.cols && vectors.cols <= width_);
    groups.push_back(group_of(vectors, std::ssize(logged), steps));
    logged.insert(logged.end(), vectors.cols, m * steps);
  }
  require_intact(std::ssize(logged) == width_);
  Matrix terms(field_, largest(logged), width_);
  Indices found(width_);
  while (log.bytes_left() > 0) {
    const Index top = log.count(terms.rows);
    const Index first = log.count(width_);
    const Matrix part = log.matrix(field_);
    require_intact(part.rows <= terms.rows - top && part.cols <= width_ - first);
    copy(terms.block(top, first, part.rows, part.cols), part);
    for (Index j = first; j < first + part.cols; ++j) found[j] += part.rows;
  }
  require_intact(found == logged);
  groups_ = std::move(groups);
  terms_ = std::move(terms);
  logged_ = std::move(logged);
}

Index group_width(const Field& field, Index width, Index workers) {
  return round_up(ceil_div(width, workers), width_of_bytes(field, long_run_cutoffs.group_bytes));
}

Matrix krylov_combinations(const BlackBox& b, const SparseMatrix& w, const PolyMatrix& f) {
  if (f.rows() == 0) return {w.field(), w.rows(), 0};
  const Phase phase("combinations");
  BlockIteration horner(Stepper(b, SideKind::feed, w, f.rows()), Matrix(w.field(), w.rows(), f.rows()), f.length(), &f);
  horner.advance_to(f.length());
  return horner.take_block();
}

}  // namespace sage_krylov
