// Python as the host of the library: its signals, its exceptions, and its lock.
#pragma once

#include <Python.h>

#include <array>
#include <functional>
#include <utility>

#include "long_run.hpp"
#include "runtime/job.hpp"

namespace sage_krylov::bridge {

// A Job that Ctrl-C and alarms stop. It is made and destroyed with the interpreter lock held.
class PythonJob final : Host {
 public:
  // progress(phase, fraction) is called while a long job runs. timing(phase, depth, seconds) is called after each
  // phase. The other two are as for PythonLongRun. Each may be None, and must outlive the job.
  PythonJob(PyObject* progress, PyObject* timing, PyObject* folder, PyObject* dispatcher);
  PythonJob(const PythonJob&) = delete;
  PythonJob& operator=(const PythonJob&) = delete;
  ~PythonJob() override;

  [[nodiscard]] bool has_reported() const { return has_reported_; }
  // Raises the exception that has come out of `timing`, if there is one, and then returns true.
  bool raise_kept_error();

 private:
  bool interrupted(const char* phase, double fraction) override;
  void phase_ended(const char* phase, int depth, double seconds) override;
  // Sage calls NTL, often the same copy, with the interpreter lock held.
  void exclusively(void (*call)(void*), void* argument) override;

  PyObject* progress_;
  PyObject* timing_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool has_reported_ = false;
  // A phase ends in a destructor, which cannot throw. So an exception waits here: its type, value and traceback.
  std::array<PyObject*, 3> kept_{};
  PythonLongRun long_run_;
  Job job_;
};

// Turns the C++ exception in flight into a Python one.
void raise_python_error();

// Cython 0.29 copies the result of any call that is declared to throw. So such calls are declared not to, and are
// written as store(x, f()). That moves the result, and Cython catches the exceptions of f with those of store.
template <class T, class Value>
void store(T& destination, Value&& value) {
  destination = std::move(value);  // NOLINT(bugprone-move-forwarding-reference): lvalues are given away too
}

template <class List, class Value>
void append(List& list, Value&& value) {
  list.push_back(std::forward<Value>(value));
}

template <class List, class... Members>
void emplace(List& list, Members&&... members) {
  list.push_back({std::forward<Members>(members)...});
}

// A call into the library that has not been made yet.
template <class Result>
using Call = std::function<Result()>;

}  // namespace sage_krylov::bridge

// Cython has no lambdas for C++, so it makes a Call with this macro. The Call refers to the variables of its caller.
#define SAGE_KRYLOV_LATER(call) [&] { return call; }
