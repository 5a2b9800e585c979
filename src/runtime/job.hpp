// One call into the library: its link to the host program, for cancellation and progress, and its threads.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "runtime/memory.hpp"

namespace sage_krylov {

class WorkerPool;

// What a program that embeds the library may supply. All but `exclusively` are called on the job's own thread.
class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  // Asked about 25 times a second, with the running phase and the fraction of it that is done.
  virtual bool interrupted(const char* /*phase*/, double /*fraction*/) { return false; }
  virtual void phase_ended(const char* /*phase*/, int /*depth*/, double /*seconds*/) {}
  // Runs `call`, which does not throw, while no other thread is inside M4RI, whose caches have no lock, or inside
  // an NTL that was built without support for threads.
  virtual void exclusively(void (*call)(void*), void* argument);
};

// While a Job lives, the library's work on this thread answers to `host`. No thread outlives its Job, so a fork
// between two calls inherits nothing that could be stale.
class Job {
 public:
  explicit Job(Host* host = nullptr);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  static Job* current();
  WorkerPool& workers();
  [[nodiscard]] bool has_workers() const { return workers_ != nullptr; }

 private:
  friend class Phase;
  friend class WorkerPool;
  friend void poll();
  friend void report_progress(Index done, Index total);
  friend Host& current_host();
  using Clock = std::chrono::steady_clock;

  void adopt_worker();

  Recycler recycler_;
  Host* host_;
  Job* outer_;
  std::unique_ptr<WorkerPool> workers_;
  std::atomic<bool> cancelled_ = false;
  Clock::time_point next_poll_{};
  const char* phase_ = "";
  double fraction_ = 0;
  int depth_ = 0;
};

// Names a stretch of work for progress reports, and times it.
class Phase {
 public:
  explicit Phase(const char* name);
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase();

 private:
  Job* job_;
  const char* outer_ = nullptr;
  Job::Clock::time_point start_;
};

// Throws Interrupted if the job has been cancelled. Costs a reading of the clock; any thread may call it.
void poll();
void report_progress(Index done, Index total);
Host& current_host();
// Runs `work` through Host::exclusively, and passes on its exception. Inside it, poll() does nothing.
void run_exclusively(const std::function<void()>& work);

}  // namespace sage_krylov
