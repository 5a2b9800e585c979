// Python's objects in C++. Everything here needs the interpreter lock.
#pragma once

#include <Python.h>

#include <memory>

#include "runtime/errors.hpp"

namespace sage_krylov::bridge {

using Reference = std::unique_ptr<PyObject, decltype(&Py_DecRef)>;

// Takes over a new reference. A null pointer means that a Python exception is set, and Interrupted passes that on.
inline Reference checked(PyObject* object) {
  if (object == nullptr) throw Interrupted();
  return {object, Py_DecRef};
}

inline Reference shared(PyObject* object) { return {Py_NewRef(object), Py_DecRef}; }

inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw Interrupted();
}

// Pauses Python's garbage collector. It counts every new object, and would run thousands of times to no purpose.
class CollectorPause {
 public:
  CollectorPause() = default;
  CollectorPause(const CollectorPause&) = delete;
  CollectorPause& operator=(const CollectorPause&) = delete;
  ~CollectorPause() {
    if (was_enabled_ != 0) PyGC_Enable();
  }

 private:
  int was_enabled_ = PyGC_Disable();
};

}  // namespace sage_krylov::bridge
