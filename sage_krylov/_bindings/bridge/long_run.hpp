// The archive and the executor of a long run, as the classes Folder and Dispatcher of the package _long_runs.
//
// If one of their methods raises an exception, it waits in the thread's state while Interrupted unwinds the library.
#pragma once

#include <Python.h>

#include "long_run/tasks.hpp"

namespace sage_krylov::bridge {

class PythonLongRun final : Archive, Executor {
 public:
  // Either may be None.
  PythonLongRun(PyObject* folder, PyObject* dispatcher)
      : folder_(folder),
        dispatcher_(dispatcher),
        run_(folder == Py_None ? nullptr : this, dispatcher == Py_None ? nullptr : this) {}

  // It needs the interpreter lock, and returns false if an exception has been raised.
  bool save_if_due();

 private:
  std::string digest(std::string_view description) override;
  std::optional<State> load(const std::string& name) override;
  void refuse(const std::string& name) override;
  void store(const Update& update) override;
  void report_omission() noexcept override;
  [[nodiscard]] double interval() const override;

  Index workers_for(double seconds) override;
  void begin(std::string_view setup) override;
  void submit(Index number, std::string_view request) override;
  std::optional<Reply> wait() override;
  void refuse() override;

  PyObject* folder_;
  PyObject* dispatcher_;
  LongRun run_;
};

// The other end: the worker that a setup describes, and its reply to a request.
std::unique_ptr<Worker> make_worker(const char* setup, Index size);
void answer(Writer& reply, const Worker& worker, const char* request, Index size, int sharing_workers);

}  // namespace sage_krylov::bridge
