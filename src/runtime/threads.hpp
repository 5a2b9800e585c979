// Loops whose iterations are independent, spread over the threads of the current Job.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime/job.hpp"

namespace sage_krylov {

// The default is OMP_NUM_THREADS, or else the number of cores that the process may use, within a container's quota.
int get_num_threads();
void set_num_threads(int count);
// Throws the error of set_num_threads, for a count in decimal digits that need not fit in an int.
[[noreturn]] void refuse_num_threads(const std::string& count);

// While it lives, the work on this thread takes only its share of the threads, as one of that many callers.
class ThreadShare {
 public:
  explicit ThreadShare(int callers);
  ThreadShare(const ThreadShare&) = delete;
  ThreadShare& operator=(const ThreadShare&) = delete;
  ~ThreadShare();

 private:
  int outer_;
};

// Ends the threads of the current Job, unless they are inside a loop. The next loop starts them again.
void end_idle_threads();

// Returns the number of threads that is worth using for a loop of about that many processor cycles. It is 1 for a short
// loop, and for a loop inside another one.
int threads_for(double cycles);

// Calls task(0), .., task(count - 1) on up to `threads` threads and rethrows the first exception.
void parallel_for(Index count, int threads, const std::function<void(Index)>& task);

// Calls task(first, count) on ranges that partition [0, total). The length of each range but the last is a multiple of
// `step`. The ranges are short enough that an interrupt is seen soon.
template <class Task>
void parallel_ranges(Index total, Index step, double cycles, const Task& task) {
  constexpr double cycles_between_polls = 3e7;
  const int threads = threads_for(cycles);
  const auto pieces = std::max<Index>(threads > 1 ? 2 * threads : 1, static_cast<Index>(cycles / cycles_between_polls));
  if (pieces == 1) {
    task(Index{0}, total);
    return;
  }
  const Index length = std::max(step, round_up(ceil_div(total, pieces), step));
  parallel_for(ceil_div(total, length), threads,
               [&](Index i) { task(i * length, std::min(length, total - i * length)); });
}

// Calls visit(i) for each i in [0, count), where one call takes about `cycles`.
template <class Visit>
void parallel_each(Index count, double cycles, const Visit& visit) {
  parallel_ranges(count, 1, static_cast<double>(count) * cycles, [&](Index first, Index length) {
    for (Index i = first; i < first + length; ++i) visit(i);
  });
}

class WorkerPool {
 public:
  explicit WorkerPool(Job& job) : job_(job) {}
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  void run(Index count, int threads, const std::function<void(Index)>& task);

 private:
  struct Loop {
    const std::function<void(Index)>& task;
    Index count;
    std::atomic<Index> next = 0;
    std::atomic<int> helpers = 0;
    std::exception_ptr failure = nullptr;
  };

  void grow(int workers);
  void serve();
  bool take_vacancy();
  void work_on(Loop& loop);

  Job& job_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable changed_;
  Loop* loop_ = nullptr;
  std::atomic<int> vacancies_ = 0;  // the workers that may still join the loop
  std::atomic<bool> closing_ = false;
};

}  // namespace sage_krylov
