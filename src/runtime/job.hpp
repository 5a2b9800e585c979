// A Job is one call into the library. It owns the threads of that call, and links it to the host, which is the program
// that uses the library. The host can cancel the call and show its progress.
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

  // This is asked about 25 times a second. It is given the name of the running Phase and the fraction of it that is
  // done, and returns whether the work should stop.
  virtual bool interrupted(const char* /*phase*/, double /*fraction*/) { return false; }
  virtual void phase_ended(const char* /*phase*/, int /*depth*/, double /*seconds*/) {}
  // Runs `call`, which does not throw, while no other thread is inside an NTL that was built without support for
  // threads.
  virtual void exclusively(void (*call)(void*), void* argument);
};

// While a Job lives, the library's work on this thread reports to `host`. No thread outlives its Job, so a process may
// fork between two calls.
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
  friend class Stage;
  friend class WorkerPool;
  friend int threads_for(double cycles);
  friend void end_idle_threads();
  friend void poll();
  friend void report_progress(Index done, Index total);
  friend Host& current_host();
  using Clock = std::chrono::steady_clock;

  void adopt_worker();

  Recycler recycler_;
  // Every thread reads the next four members often. They have a line of the cache to themselves, since the job's own
  // thread keeps writing to the others.
  alignas(64) Host* host_;
  Job* outer_;
  std::unique_ptr<WorkerPool> workers_;
  std::atomic<bool> cancelled_ = false;
  alignas(64) Clock::time_point next_poll_{};
  const char* phase_ = "";
  double unshared_cycles_ = 0;  // of the loops that more threads would have shared if they had been running
  double fraction_ = 0;
  int depth_ = 0;
  int stages_ = 0;
  double stage_start_ = 0, stage_length_ = 1;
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
  const char* name_;
  const char* outer_ = nullptr;
  Job::Clock::time_point start_;
};

// A part of the running Phase or Stage, which covers the stretch from `first` to `last` of its fraction. The phases and
// the progress inside a stage only move the fraction within that stretch.
class Stage {
 public:
  Stage(double first, double last);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

 private:
  Job* job_;
  double outer_start_ = 0, outer_length_ = 1;
};

// Throws Interrupted if the job has been cancelled. It costs one reading of the clock, and any thread may call it.
void poll();
void report_progress(Index done, Index total);
Host& current_host();
// Runs `work` through Host::exclusively, and passes on its exception. Inside it, poll() does nothing.
void run_exclusively(const std::function<void()>& work);

}  // namespace sage_krylov
