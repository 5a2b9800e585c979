#include "long_run/tasks.hpp"

#include <algorithm>

#include "long_run/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {

Index Tasks::workers_for(double cycles) {
  Executor* const executor = LongRun::executor();
  return executor != nullptr ? executor->workers_for(cycles / costs::second) : 0;
}

// This process sends and checks for all the workers, and must keep up with them. A running task is in no checkpoint, so
// it should also end within one interval.
double Tasks::cycles_of_one(double transfer_cycles, Index workers) {
  const double transfers = std::max(long_run_cutoffs.task_transfers, 2 * static_cast<double>(workers));
  const double cycles = std::max(long_run_cutoffs.task_cycles, transfers * transfer_cycles);
  const Archive* const archive = LongRun::archive();
  if (archive == nullptr) return cycles;
  return std::min(cycles, std::max(archive->interval() * costs::second, transfers * transfer_cycles / 8));
}

Tasks::Tasks(const Describe& setup) : executor_(*LongRun::executor()) {
  Writer out;
  setup(out);
  end_idle_threads();  // the executor may fork
  executor_.begin(out.bytes());
}

void Tasks::submit(Index number, const Describe& request) {
  Writer out;
  request(out);
  executor_.submit(number, out.bytes());
  ++running_;
}

Index Tasks::receive(const std::function<void(Index, Reader&)>& accept) {
  for (;; poll()) {
    const std::optional<Executor::Reply> reply = executor_.wait();
    if (!reply) continue;
    try {
      Reader in(reply->bytes);
      accept(reply->number, in);
      --running_;
      return reply->number;
    } catch (const Damaged&) {
      executor_.refuse();
    }
  }
}

}  // namespace sage_krylov
