#include "host.hpp"

#include <csignal>
#include <thread>

namespace sage_krylov::bridge {
namespace {

constexpr auto quiet_time = std::chrono::seconds(2);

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

}  // namespace

// A Python exception waits in the thread's state while the library unwinds.
bool PythonJob::interrupted(const char* phase, double fraction) {
  const InterpreterLock lock;
  if (PyErr_Occurred() != nullptr || PyErr_CheckSignals() != 0) return true;
  if (std::chrono::steady_clock::now() - start_ < quiet_time) return false;
  has_reported_ = true;
  Py_XDECREF(PyObject_CallFunction(progress_, "sd", phase, fraction));
  return PyErr_Occurred() != nullptr;
}

void PythonJob::phase_ended(const char* phase, int depth, double seconds) {
  if (timing_ == Py_None) return;
  const InterpreterLock lock;
  Py_XDECREF(PyObject_CallFunction(timing_, "sid", phase, depth, seconds));
  // A phase ends in a destructor, which cannot throw. So an interrupt is sent again, and any other error is only
  // printed.
  if (PyErr_Occurred() == nullptr) return;
  if (PyErr_ExceptionMatches(PyExc_KeyboardInterrupt) == 0) return PyErr_WriteUnraisable(timing_);
  PyErr_Clear();
  std::raise(SIGINT);
}

void PythonJob::exclusively(void (*call)(void*), void* argument) {
  const InterpreterLock lock;
  call(argument);
}

void raise_python_error() {
  if (PyErr_Occurred() != nullptr) return;
  try {
    throw;
  } catch (const OutOfMemory& error) {
    PyErr_SetString(PyExc_MemoryError, error.what());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::length_error&) {
    PyErr_NoMemory();
  } catch (const SingularMatrix& error) {
    PyErr_SetString(PyExc_ZeroDivisionError, error.what());
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

}  // namespace sage_krylov::bridge
