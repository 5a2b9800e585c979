#include "long_run/checkpoint.hpp"

#include "long_run/cutoffs.hpp"

namespace sage_krylov {

bool Checkpoint::is_wanted(double cycles) {
  return LongRun::archive() != nullptr && cycles >= long_run_cutoffs.saved_cycles;
}

const Checkpoint* Checkpoint::innermost_result() {
  const Checkpoint* found = nullptr;
  for (const Checkpoint* checkpoint : LongRun::current()->open_) found = checkpoint->is_result_ ? checkpoint : found;
  return found;
}

bool Checkpoint::is_inside_result() { return LongRun::archive() != nullptr && innermost_result() != nullptr; }

void Checkpoint::open(const Describe& describe, const Restore& restore, Save save, bool is_result) {
  Archive& archive = *LongRun::archive();
  {
    Writer description;
    describe(description);
    write(description, LongRun::current()->purpose_);
    name_ = (is_inside_result() ? innermost_result()->name_ + "-" : "") + archive.digest(description.bytes());
  }
  if (const std::optional<Archive::State> state = archive.load(name_)) {
    try {
      Reader head(state->head);
      Reader log(state->log);
      restore(head, log);
      log_size_ = std::ssize(state->log);
    } catch (const Damaged&) {
      archive.refuse(name_);
    }
  }
  save_ = std::move(save);
  is_result_ = is_result;
  LongRun::current()->open_.push_back(this);
  run_ = LongRun::current();
}

// After a failure the log would have a gap, so the earlier state is left as it is.
void Checkpoint::save() noexcept {
  if (!save_) return;
  try {
    Writer head;
    Writer log;
    save_(head, log);
    if (head.bytes().empty()) return;
    run_->archive_->store({name_, head.bytes(), log_size_, log.bytes(), is_result_});
    log_size_ += std::ssize(log.bytes());
  } catch (const std::exception&) {
    save_ = nullptr;
    run_->archive_->report_omission();
  }
}

void Checkpoint::close() noexcept {
  if (!is_open()) return;
  save();
  std::erase(std::exchange(run_, nullptr)->open_, this);
}

}  // namespace sage_krylov
