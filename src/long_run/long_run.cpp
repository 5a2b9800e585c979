#include "long_run/long_run.hpp"

#include "long_run/checkpoint.hpp"

namespace sage_krylov {
namespace {

thread_local LongRun* current_run = nullptr;

}  // namespace

LongRun::LongRun(Archive* archive, Executor* executor)
    : archive_(archive), executor_(executor), outer_(std::exchange(current_run, this)) {}

LongRun::~LongRun() { current_run = outer_; }

LongRun* LongRun::current() { return current_run; }
Archive* LongRun::archive() { return current_run != nullptr ? current_run->archive_ : nullptr; }
Executor* LongRun::executor() { return current_run != nullptr ? current_run->executor_ : nullptr; }

void LongRun::set_purpose(std::string_view purpose) {
  if (current_run != nullptr && current_run->purpose_.empty()) current_run->purpose_ = purpose;
}

void LongRun::save() {
  for (Checkpoint* checkpoint : open_) checkpoint->save();
}

}  // namespace sage_krylov
