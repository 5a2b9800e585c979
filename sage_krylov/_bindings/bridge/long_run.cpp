#include "long_run.hpp"

#include "interpreter_lock.hpp"
#include "references.hpp"
#include "runtime/threads.hpp"
#include "sparse/wiedemann/stepper.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/remainders.hpp"

namespace sage_krylov::bridge {
namespace {

Reference bytes_of(std::string_view text) {
  require_memory(static_cast<double>(text.size()));
  return checked(PyBytes_FromStringAndSize(text.data(), static_cast<Index>(text.size())));
}

Reference text_of(std::string_view name) {
  return checked(PyUnicode_FromStringAndSize(name.data(), static_cast<Index>(name.size())));
}

std::string string_of(PyObject* bytes) {
  char* data = nullptr;
  Py_ssize_t size = 0;
  if (bytes == nullptr || PyBytes_AsStringAndSize(bytes, &data, &size) != 0) throw Interrupted();
  require_memory(static_cast<double>(size));
  return {data, static_cast<std::size_t>(size)};
}

Index number_of(PyObject* number) {
  const Index value = number == nullptr ? -1 : PyLong_AsSsize_t(number);
  if (PyErr_Occurred() != nullptr) throw Interrupted();
  return value;
}

template <class... Arguments>
Reference call(PyObject* object, std::string_view method, const Arguments&... arguments) {
  return checked(PyObject_CallMethodObjArgs(object, text_of(method).get(), arguments.get()..., nullptr));
}

// Puts aside the exception that is being raised, if there is one, and drops any that is raised meanwhile.
class ErrorAside {
 public:
  ErrorAside() { PyErr_Fetch(&type_, &value_, &traceback_); }
  ErrorAside(const ErrorAside&) = delete;
  ErrorAside& operator=(const ErrorAside&) = delete;
  ~ErrorAside() { PyErr_Restore(type_, value_, traceback_); }

 private:
  PyObject *type_ = nullptr, *value_ = nullptr, *traceback_ = nullptr;
};

}  // namespace

bool PythonLongRun::save_if_due() try {
  if (folder_ == Py_None || call(folder_, "is_due").get() != Py_True) return true;
  run_.save();
  call(folder_, "write");
  return true;
} catch (const std::exception&) {
  return false;
}

std::string PythonLongRun::digest(std::string_view description) {
  const InterpreterLock lock;
  return string_of(call(folder_, "digest", bytes_of(description)).get());
}

std::optional<Archive::State> PythonLongRun::load(const std::string& name) {
  const InterpreterLock lock;
  const Reference state = call(folder_, "load", text_of(name));
  if (state.get() == Py_None) return std::nullopt;
  return State{string_of(PyTuple_GetItem(state.get(), 0)), string_of(PyTuple_GetItem(state.get(), 1))};
}

void PythonLongRun::refuse(const std::string& name) {
  const InterpreterLock lock;
  call(folder_, "refuse", text_of(name));
}

// This runs no code of Python, so Ctrl-C cannot make an update get lost.
void PythonLongRun::store(const Update& update) {
  const InterpreterLock lock;
  const ErrorAside aside;
  const Reference item =
      checked(Py_BuildValue("OOnOO", text_of(update.name).get(), bytes_of(update.head).get(), update.log_start,
                            bytes_of(update.log).get(), update.is_result ? Py_True : Py_False));
  if (PyList_Append(checked(PyObject_GetAttrString(folder_, "updates")).get(), item.get()) != 0) throw Interrupted();
}

void PythonLongRun::report_omission() noexcept {
  const InterpreterLock lock;
  const ErrorAside aside;
  PyObject_SetAttrString(folder_, "lacks_memory", Py_True);
}

double PythonLongRun::interval() const {
  const InterpreterLock lock;
  return PyFloat_AsDouble(checked(PyObject_GetAttrString(folder_, "interval")).get());
}

Index PythonLongRun::workers_for(double seconds) {
  const InterpreterLock lock;
  return number_of(call(dispatcher_, "workers_for", checked(PyFloat_FromDouble(seconds))).get());
}

void PythonLongRun::begin(std::string_view setup) {
  const InterpreterLock lock;
  call(dispatcher_, "begin", bytes_of(setup));
}

void PythonLongRun::submit(Index number, std::string_view request) {
  const InterpreterLock lock;
  call(dispatcher_, "submit", checked(PyLong_FromSsize_t(number)), bytes_of(request));
}

std::optional<Executor::Reply> PythonLongRun::wait() {
  const InterpreterLock lock;
  const Reference reply = call(dispatcher_, "wait");
  if (reply.get() == Py_None) return std::nullopt;
  return Reply{number_of(PyTuple_GetItem(reply.get(), 0)), string_of(PyTuple_GetItem(reply.get(), 1))};
}

void PythonLongRun::refuse() {
  const InterpreterLock lock;
  call(dispatcher_, "refuse");
}

std::unique_ptr<Worker> make_worker(const char* setup, Index size) {
  Reader in({setup, static_cast<std::size_t>(size)});
  const std::string_view name = in.text();
  require_intact(name == step_worker_name || name == prime_worker_name);
  return name == step_worker_name ? make_step_worker(in) : make_prime_worker(in);
}

void answer(Writer& reply, const Worker& worker, const char* request, Index size, int sharing_workers) {
  const ThreadShare share(sharing_workers);
  Reader in({request, static_cast<std::size_t>(size)});
  worker.answer(in, reply);
}

}  // namespace sage_krylov::bridge
