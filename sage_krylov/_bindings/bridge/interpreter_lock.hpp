// Holds Python's interpreter lock while it lives, whether or not this thread has it already.
#pragma once

#include <Python.h>

#include <chrono>
#include <thread>

namespace sage_krylov::bridge {

class InterpreterLock {
 public:
  InterpreterLock() {
    // A daemon thread that asked for the lock during shutdown would be torn down in the middle of our frames.
    while (Py_IsInitialized() == 0) std::this_thread::sleep_for(std::chrono::hours(1));
    state_ = PyGILState_Ensure();
  }
  InterpreterLock(const InterpreterLock&) = delete;
  InterpreterLock& operator=(const InterpreterLock&) = delete;
  ~InterpreterLock() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

}  // namespace sage_krylov::bridge
