// Both ends of a task. The caller describes a setup, which holds the large input that many tasks share. Each process of
// the executor turns that into a Worker once, and then answers short requests with it.
#pragma once

#include "long_run/long_run.hpp"

namespace sage_krylov {

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  virtual ~Worker() = default;

  // Several threads may call it at once.
  virtual void answer(Reader& request, Writer& reply) const = 0;
};

// Tasks that have the same setup. The LongRun must have an executor.
class Tasks {
 public:
  // The number of workers that work of that many cycles should go to, which is 0 if it should stay here.
  static Index workers_for(double cycles);
  // The cycles that a task should take, if sending it and checking its reply take that many.
  static double cycles_of_one(double transfer_cycles, Index workers);

  explicit Tasks(const Describe& setup);

  // The number tells the running tasks apart.
  void submit(Index number, const Describe& request);
  [[nodiscard]] Index running() const { return running_; }
  // Waits for a task, and returns its number. `accept` checks the reply and uses it. If it throws Damaged, then the
  // task is run again.
  Index receive(const std::function<void(Index number, Reader& reply)>& accept);

 private:
  Executor& executor_;
  Index running_ = 0;
};

}  // namespace sage_krylov
