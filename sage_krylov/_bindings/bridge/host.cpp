#include "host.hpp"

#include <iomanip>
#include <sstream>

#include "interpreter_lock.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr auto quiet_time = std::chrono::seconds(2);

// The standard library does not say how large the request was that has failed.
void raise_memory_error() {
  std::ostringstream message;
  message << std::setprecision(3) << "this computation needs more memory than is left of the " << memory_limit() / 1e9
          << " GB that the process can have";
  PyErr_SetString(PyExc_MemoryError, message.str().c_str());
}

}  // namespace

PythonJob::PythonJob(PyObject* progress, PyObject* timing, PyObject* folder, PyObject* dispatcher)
    : progress_(progress), timing_(timing), long_run_(folder, dispatcher), job_(this) {}

PythonJob::~PythonJob() {
  for (PyObject* part : kept_) Py_XDECREF(part);
}

bool PythonJob::raise_kept_error() {
  if (kept_[0] == nullptr) return false;
  const auto [type, value, traceback] = std::exchange(kept_, {});
  PyErr_Restore(type, value, traceback);
  return true;
}

// A Python exception waits in the thread's state while the library unwinds.
bool PythonJob::interrupted(const char* phase, double fraction) {
  const InterpreterLock lock;
  if (raise_kept_error() || PyErr_Occurred() != nullptr || PyErr_CheckSignals() != 0) return true;
  if (!long_run_.save_if_due()) return true;
  if (progress_ == Py_None || std::chrono::steady_clock::now() - start_ < quiet_time) return false;
  has_reported_ = true;
  Py_XDECREF(PyObject_CallFunction(progress_, "sd", phase, fraction));
  return PyErr_Occurred() != nullptr;
}

void PythonJob::phase_ended(const char* phase, int depth, double seconds) {
  if (timing_ == Py_None || kept_[0] != nullptr) return;
  const InterpreterLock lock;
  if (PyErr_Occurred() != nullptr) return;
  Py_XDECREF(PyObject_CallFunction(timing_, "sid", phase, depth, seconds));
  PyErr_Fetch(kept_.data(), &kept_[1], &kept_[2]);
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
    raise_memory_error();
  } catch (const std::length_error&) {
    raise_memory_error();
  } catch (const SingularMatrix& error) {
    PyErr_SetString(PyExc_ZeroDivisionError, error.what());
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

}  // namespace sage_krylov::bridge
