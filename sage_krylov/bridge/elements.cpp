#include "elements.hpp"

#include <gmp.h>

#include <algorithm>
#include <memory>

#include "dense/entries.hpp"

namespace sage_krylov::bridge {
namespace {

using Reference = std::unique_ptr<PyObject, decltype(&Py_DecRef)>;

Reference checked(PyObject* object) {
  if (object == nullptr) throw Interrupted();
  return {object, Py_DecRef};
}

void check_signals() {
  if (PyErr_CheckSignals() != 0) throw Interrupted();
}

// The collector counts allocations, tracked or not, and would run thousands of times for nothing.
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

template <class T>
T& value_of(PyObject* element, const ElementLayout& layout) {
  return *reinterpret_cast<T*>(reinterpret_cast<char*>(element) + layout.offset);
}

// The integer belongs to Sage's copy of GMP, so only its fields are touched.
void read_element(View entry, PyObject* element, const ElementLayout& layout) {
  if (!layout.is_mpz) return set_entry(entry, 0, 0, value_of<std::uint64_t>(element, layout));
  const auto& value = value_of<__mpz_struct>(element, layout);
  set_entry(entry, 0, 0, value._mp_size > 0 ? value._mp_d[0] : 0);
  const Index words = std::min<Index>(value._mp_size, entry.field->entry_bytes() / 8);
  for (Index w = 1; w < words; ++w) entry.row_as<std::uint64_t>(0)[w] = value._mp_d[w];
}

Reference new_integer(ConstView entry) {
  if (!entry.field->is_wide()) return checked(PyLong_FromUnsignedLongLong(get_entry(entry, 0, 0)));
  const Reference bytes = checked(PyBytes_FromStringAndSize(entry.row_as<char>(0), entry.field->entry_bytes()));
  return checked(
      PyObject_CallMethod(reinterpret_cast<PyObject*>(&PyLong_Type), "from_bytes", "Os", bytes.get(), "little"));
}

// Going through the ring takes several times as long as overwriting a new element that no one else has seen.
Reference new_element(ConstView entry, const ElementLayout& layout) {
  const Index words = std::ssize(entry.field->modulus());
  Reference element = checked(PyNumber_Negative(layout.one));
  if (layout.offset < 0 || Py_REFCNT(element.get()) != 1 ||
      (layout.is_mpz && value_of<__mpz_struct>(element.get(), layout)._mp_alloc < words)) {
    return checked(PyObject_CallOneArg(layout.ring, new_integer(entry).get()));
  }
  if (layout.is_mpz) {
    auto& value = value_of<__mpz_struct>(element.get(), layout);
    value._mp_d[0] = get_entry(entry, 0, 0);
    for (Index w = 1; w < words; ++w) value._mp_d[w] = entry.row_as<std::uint64_t>(0)[w];
    value._mp_size = static_cast<int>(words);
    while (value._mp_size > 0 && value._mp_d[value._mp_size - 1] == 0) --value._mp_size;
  } else {
    value_of<std::uint64_t>(element.get(), layout) = get_entry(entry, 0, 0);
  }
  // It refers to its ring alone, and millions of tracked elements would slow every later collection.
  if (PyObject_IS_GC(element.get()) != 0) PyObject_GC_UnTrack(element.get());
  return element;
}

}  // namespace

void read_integer(View entry, PyObject* value) {
  const Reference integer = checked(PyNumber_Long(value));
  if (entry.field->is_wide()) {
    const Index size = entry.field->entry_bytes();
    const Reference bytes = checked(PyObject_CallMethod(integer.get(), "to_bytes", "ns", size, "little"));
    std::copy_n(PyBytes_AS_STRING(bytes.get()), size, entry.row_as<char>(0));
  } else {
    set_entry(entry, 0, 0, PyLong_AsUnsignedLongLongMask(integer.get()) % entry.field->modulus()[0]);
  }
}

void read_list(View a, PyObject* list, const ElementLayout* layout) {
  if (PyList_GET_SIZE(list) != a.rows * a.cols) throw std::invalid_argument("the list does not fill the matrix");
  const PyTypeObject* known = layout != nullptr && layout->offset >= 0 ? Py_TYPE(layout->one) : nullptr;
  for (Index i = 0, next = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j, ++next) {
      if (next % 1024 == 1023) check_signals();
      PyObject* item = PyList_GET_ITEM(list, next);
      if (layout != nullptr && Py_TYPE(item) == known) {
        read_element(a.at(i, j), item, *layout);
      } else {
        read_integer(a.at(i, j), item);
      }
    }
  }
}

PyObject* write_list(ConstView a, const ElementLayout* layout) {
  // Sage aborts if GMP cannot allocate the limbs of an element.
  require_memory(static_cast<double>(a.rows) * static_cast<double>(a.cols) *
                 static_cast<double>(96 + a.field->entry_bytes()));
  const CollectorPause pause;
  Reference list = checked(PyList_New(a.rows * a.cols));
  prefer_huge_pages(static_cast<void*>(PySequence_Fast_ITEMS(list.get())), 8 * a.rows * a.cols);
  PyObject_GC_UnTrack(list.get());  // until it has no gaps
  for (Index i = 0, next = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j, ++next) {
      if (next % 1024 == 1023) check_signals();
      Reference item = layout != nullptr ? new_element(a.at(i, j), *layout) : new_integer(a.at(i, j));
      PyList_SET_ITEM(list.get(), next, item.release());
    }
  }
  PyObject_GC_Track(list.get());
  return list.release();
}

}  // namespace sage_krylov::bridge
