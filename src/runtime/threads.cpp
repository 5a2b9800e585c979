#include "runtime/threads.hpp"

#include <pthread.h>
#include <sched.h>

#include <cmath>
#include <csignal>
#include <cstdlib>
#include <optional>
#include <system_error>

#include "runtime/container.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/memory.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/flint.h>

namespace sage_krylov {
namespace {

constexpr int most_threads = 1024;
// Loops follow each other closely, and waking a sleeping thread takes longer than many of them.
constexpr auto spin_time = std::chrono::microseconds(500);
constexpr double thread_footprint = 8e7;  // its stack and the allocator's arena

thread_local bool inside_loop = false;
thread_local int sharing_callers = 1;

int visible_cores() {
#ifdef __linux__
  if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

// Linux often starts a thread on the core of its parent, and takes longer to move it than many calls last. Forbidding
// that core for a moment moves it at once.
void move_to_another_core([[maybe_unused]] std::thread& thread) {
#ifdef __linux__
  cpu_set_t all;
  const int own = sched_getcpu();
  if (own < 0 || sched_getaffinity(0, sizeof all, &all) != 0) return;
  cpu_set_t others = all;
  CPU_CLR(own, &others);
  if (pthread_setaffinity_np(thread.native_handle(), sizeof others, &others) == 0)
    pthread_setaffinity_np(thread.native_handle(), sizeof all, &all);
#endif
}

int default_thread_count() {
  if (const char* text = std::getenv("OMP_NUM_THREADS")) {
    if (const long count = std::strtol(text, nullptr, 10); count > 0) {
      return static_cast<int>(std::min<long>(count, most_threads));
    }
  }
  return static_cast<int>(std::min<double>(visible_cores(), std::ceil(container_cores())));
}

std::atomic<int>& thread_count() {
  static std::atomic<int> count = default_thread_count();
  return count;
}

}  // namespace

int get_num_threads() { return std::max(1, thread_count() / sharing_callers); }

void refuse_num_threads(const std::string& count) {
  throw std::invalid_argument("the number of threads must be between 1 and " + std::to_string(most_threads) + ", not " +
                              count);
}

void set_num_threads(int count) {
  if (count < 1 || count > most_threads) refuse_num_threads(std::to_string(count));
  thread_count() = count;
}

ThreadShare::ThreadShare(int callers) : outer_(std::exchange(sharing_callers, std::max(1, callers))) {}

ThreadShare::~ThreadShare() { sharing_callers = outer_; }

void end_idle_threads() {
  if (Job* job = Job::current(); job != nullptr && !inside_loop) job->workers_.reset();
}

// Many loops of which none is worth starting a thread may be worth it together.
int threads_for(double cycles) {
  if (cycles < 2 * runtime_cutoffs.cycles_per_thread || inside_loop) return 1;
  double deserved = cycles / runtime_cutoffs.cycles_to_start_thread;
  if (Job* job = Job::current(); job != nullptr) {
    if (!job->has_workers()) job->unshared_cycles_ += cycles;
    if (job->has_workers() ||
        job->unshared_cycles_ > runtime_cutoffs.unshared_starts * runtime_cutoffs.cycles_to_start_thread)
      deserved = cycles / runtime_cutoffs.cycles_per_thread;
  }
  return static_cast<int>(std::clamp<double>(deserved, 1, get_num_threads()));
}

void parallel_for(Index count, int threads, const std::function<void(Index)>& task) {
  if (threads < 2 || count < 2) {
    for (Index i = 0; i < count; ++i) {
      poll();
      task(i);
    }
    return;
  }
  std::optional<Job> own;
  if (Job::current() == nullptr) own.emplace();
  Job::current()->workers().run(count, static_cast<int>(std::min<Index>(threads, count)), task);
}

WorkerPool::~WorkerPool() {
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::grow(int workers) {
  if (std::ssize(threads_) >= workers) return;
  // Signals must go to the host's threads. A new thread inherits the mask of signals, so all are blocked meanwhile.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  try {
    while (std::ssize(threads_) < workers) {
      require_memory(thread_footprint);
      move_to_another_core(threads_.emplace_back([this] { serve(); }));
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void WorkerPool::run(Index count, int threads, const std::function<void(Index)>& task) {
  grow(threads - 1);
  Loop loop{task, count};
  {
    const std::scoped_lock lock(mutex_);
    loop_ = &loop;
    vacancies_ = threads - 1;
  }
  for (int i = 1; i < threads; ++i) changed_.notify_one();
  work_on(loop);
  {
    const std::scoped_lock lock(mutex_);
    loop_ = nullptr;
    vacancies_ = 0;
  }
  while (loop.helpers > 0) std::this_thread::yield();
  if (loop.failure) std::rethrow_exception(loop.failure);
}

bool WorkerPool::take_vacancy() {
  int left = vacancies_;
  return left > 0 && vacancies_.compare_exchange_weak(left, left - 1);
}

// Only as many workers as a loop has asked for touch the lock. One that comes late may find the next loop, or none.
void WorkerPool::serve() {
  job_.adopt_worker();
  for (auto patience = std::chrono::steady_clock::now() + spin_time; !closing_;) {
    if (!take_vacancy()) {
      if (std::chrono::steady_clock::now() < patience) {
        std::this_thread::yield();
      } else {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return vacancies_ > 0 || closing_; });
        patience = std::chrono::steady_clock::now() + spin_time;
      }
      continue;
    }
    // The lock is only ever held for a moment, which is shorter than it would take to sleep.
    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock()) std::this_thread::yield();
    if (loop_ == nullptr) continue;
    Loop& loop = *loop_;
    ++loop.helpers;
    lock.unlock();
    work_on(loop);
    --loop.helpers;
    patience = std::chrono::steady_clock::now() + spin_time;
  }
  flint_cleanup();  // FLINT keeps spare integers for each thread
}

void WorkerPool::work_on(Loop& loop) {
  inside_loop = true;
  try {
    for (Index i = loop.next++; i < loop.count; i = loop.next++) {
      poll();
      loop.task(i);
    }
  } catch (...) {
    loop.next = loop.count;
    const std::scoped_lock lock(mutex_);
    if (!loop.failure) loop.failure = std::current_exception();
  }
  inside_loop = false;
}

}  // namespace sage_krylov
