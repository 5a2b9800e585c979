#include "elements.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "dense/entries.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov::bridge {
namespace {

using Reference = std::unique_ptr<PyObject, decltype(&Py_DecRef)>;

Reference checked(PyObject* object) {
  if (object == nullptr) throw Interrupted();
  return {object, Py_DecRef};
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

template <class T>
T& value_of(PyObject* element, const ElementLayout& layout) {
  return *reinterpret_cast<T*>(reinterpret_cast<char*>(element) + layout.offset);
}

// Rows pass through 64-bit words, Field::entry_words() of them for each entry.
using Words = std::span<std::uint64_t>;

// The integer belongs to Sage's copy of GMP, so only its fields are touched.
void read_element(Words words, PyObject* element, const ElementLayout& layout) {
  if (!layout.is_mpz) {
    words[0] = value_of<std::uint64_t>(element, layout);
    return;
  }
  const auto& value = value_of<__mpz_struct>(element, layout);
  for (Index w = 0; w < std::ssize(words); ++w) words[w] = w < value._mp_size ? value._mp_d[w] : 0;
}

Reference new_integer(std::span<const std::uint64_t> words) {
  if (words.size() == 1) return checked(PyLong_FromUnsignedLongLong(words[0]));
  const Reference bytes =
      checked(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(words.data()), 8 * std::ssize(words)));
  return checked(
      PyObject_CallMethod(reinterpret_cast<PyObject*>(&PyLong_Type), "from_bytes", "Os", bytes.get(), "little"));
}

class EntryReader {
 public:
  EntryReader(const Field& field, const ElementLayout* layout) : field_(field), layout_(layout) {}

  void read(Words words, PyObject* value) {
    const bool is_element = layout_ != nullptr && layout_->offset >= 0 && Py_TYPE(value) == Py_TYPE(layout_->one);
    return is_element ? read_element(words, value, *layout_) : read_integer(words, value);
  }

 private:
  void read_integer(Words words, PyObject* value) {
    const Reference integer = checked(PyNumber_Long(value));
    int overflow = 0;
    const long long small = PyLong_AsLongLongAndOverflow(integer.get(), &overflow);
    if (overflow == 0 && small >= 0) {
      std::ranges::fill(words, 0);
      words[0] = field_.is_wide() ? small : small % field_.modulus()[0];
      return;
    }
    if (p_ == nullptr) p_ = new_integer(field_.modulus());
    const Reference residue = checked(PyNumber_Remainder(integer.get(), p_.get()));
    if (field_.is_wide()) {
      const Reference bytes =
          checked(PyObject_CallMethod(residue.get(), "to_bytes", "ns", field_.entry_bytes(), "little"));
      std::memcpy(words.data(), PyBytes_AS_STRING(bytes.get()), words.size_bytes());
    } else {
      words[0] = PyLong_AsUnsignedLongLong(residue.get());
    }
  }

  const Field& field_;
  const ElementLayout* layout_;
  Reference p_{nullptr, Py_DecRef};
};

// Makes an element by overwriting the value of a new one that no other code has seen. Asking the ring to convert an
// integer takes several times as long.
Reference new_element(Words words, const ElementLayout& layout) {
  Reference element = checked(PyNumber_Negative(layout.one));
  if (layout.offset < 0 || Py_REFCNT(element.get()) != 1 ||
      (layout.is_mpz && value_of<__mpz_struct>(element.get(), layout)._mp_alloc < std::ssize(words))) {
    return checked(PyObject_CallOneArg(layout.ring, new_integer(words).get()));
  }
  if (layout.is_mpz) {
    auto& value = value_of<__mpz_struct>(element.get(), layout);
    value._mp_size = 0;
    for (int w = 0; w < std::ssize(words); ++w) {
      value._mp_d[w] = words[w];
      if (words[w] != 0) value._mp_size = w + 1;
    }
  } else {
    value_of<std::uint64_t>(element.get(), layout) = words[0];
  }
  // An element refers only to its ring, so it is not part of a cycle that the collector would have to free. Millions of
  // tracked elements would make every later collection slow.
  if (PyObject_IS_GC(element.get()) != 0) PyObject_GC_UnTrack(element.get());
  return element;
}

// Calls visit(part of a row, position of its first entry in the list, room for its words) until `a` is covered.
template <class Byte, class Visit>
void for_each_part(BasicView<Byte> a, const Visit& visit) {
  constexpr Index longest = 1024;
  const Index size = a.field->entry_words();
  std::vector<std::uint64_t> words(size * std::min(longest, a.cols));
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; j += longest) {
      if (PyErr_CheckSignals() != 0) throw Interrupted();
      const Index count = std::min(longest, a.cols - j);
      visit(a.block(i, j, 1, count), i * a.cols + j, Words(words).first(size * count));
    }
  }
}

}  // namespace

void read_dictionary(View a, PyObject* dictionary, const ElementLayout& layout, bool transposed) {
  std::vector<std::uint64_t> words(a.field->entry_words());
  EntryReader reader(*a.field, &layout);
  PyObject* position = nullptr;
  PyObject* value = nullptr;
  for (Py_ssize_t cursor = 0, count = 1; PyDict_Next(dictionary, &cursor, &position, &value) != 0; ++count) {
    Py_ssize_t i = 0;
    Py_ssize_t j = 0;
    if (PyArg_ParseTuple(position, "nn", &i, &j) == 0) throw Interrupted();
    if (transposed) std::swap(i, j);
    if (i < 0 || i >= a.rows || j < 0 || j >= a.cols) throw std::invalid_argument("an entry lies outside the matrix");
    reader.read(words, value);
    narrow(a.at(i, j), words.data());
    if (count % 1024 == 0 && PyErr_CheckSignals() != 0) throw Interrupted();
  }
}

void read_list(View a, PyObject* list, const ElementLayout* layout) {
  if (PyList_GET_SIZE(list) != a.rows * a.cols) throw std::invalid_argument("the list does not fill the matrix");
  const Index size = a.field->entry_words();
  EntryReader reader(*a.field, layout);
  for_each_part(a, [&](View part, Index first, Words words) {
    for (Index j = 0; j < part.cols; ++j) reader.read(words.subspan(j * size, size), PyList_GET_ITEM(list, first + j));
    narrow(part, words.data());
  });
}

PyObject* write_list(ConstView a, const ElementLayout* layout) {
  // Sage aborts if GMP cannot allocate the limbs of an element.
  require_memory(static_cast<double>(a.rows) * static_cast<double>(a.cols) *
                 static_cast<double>(96 + a.field->entry_bytes()));
  const CollectorPause pause;
  Reference list = checked(PyList_New(a.rows * a.cols));
  prefer_huge_pages(static_cast<void*>(PySequence_Fast_ITEMS(list.get())), 8 * a.rows * a.cols);
  PyObject_GC_UnTrack(list.get());  // the collector must not see the list until it is filled
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) {
      const Words value = words.subspan(j * size, size);
      PyList_SET_ITEM(list.get(), first + j,
                      (layout != nullptr ? new_element(value, *layout) : new_integer(value)).release());
    }
  });
  PyObject_GC_Track(list.get());
  return list.release();
}

PyObject* write_dictionary(ConstView a, const ElementLayout& layout) {
  const CollectorPause pause;
  Reference dictionary = checked(PyDict_New());
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) {
      const Words value = words.subspan(j * size, size);
      if (std::ranges::count(value, 0U) == size) continue;
      const Reference position = checked(Py_BuildValue("nn", first / a.cols, first % a.cols + j));
      if (PyDict_SetItem(dictionary.get(), position.get(), new_element(value, layout).get()) != 0) throw Interrupted();
    }
  });
  return dictionary.release();
}

Index count_nonzero(ConstView a) {
  const Index size = a.field->entry_words();
  Index count = 0;
  for_each_part(a, [&](ConstView part, Index /*first*/, Words words) {
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) count += std::ranges::count(words.subspan(j * size, size), 0U) < size ? 1 : 0;
  });
  return count;
}

Indices read_shift(PyObject* list, Index widest) {
  return close_gaps(PyList_GET_SIZE(list), widest, [list](Index i, Index j) {
    const Reference difference = checked(PyNumber_Subtract(PyList_GET_ITEM(list, i), PyList_GET_ITEM(list, j)));
    return PyNumber_AsSsize_t(difference.get(), nullptr);
  });
}

}  // namespace sage_krylov::bridge
