#include "lists.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov::bridge {
namespace {

// Calls visit(part of a row, position of its first entry in the list, room for its words) until `a` is covered.
template <class Byte, class Visit>
void for_each_part(BasicView<Byte> a, const Visit& visit) {
  constexpr Index longest = 1024;
  const Index size = a.field->entry_words();
  std::vector<std::uint64_t> words(size * std::min(longest, a.cols));
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; j += longest) {
      check_signals();
      const Index count = std::min(longest, a.cols - j);
      visit(a.block(i, j, 1, count), i * a.cols + j, Words(words).first(size * count));
    }
  }
}

}  // namespace

void read_dictionary(View a, PyObject* dictionary, Elements& elements, bool transposed) {
  std::vector<std::uint64_t> words(a.field->entry_words());
  PyObject* position = nullptr;
  PyObject* value = nullptr;
  for (Py_ssize_t cursor = 0, count = 1; PyDict_Next(dictionary, &cursor, &position, &value) != 0; ++count) {
    Py_ssize_t i = 0;
    Py_ssize_t j = 0;
    if (PyArg_ParseTuple(position, "nn", &i, &j) == 0) throw Interrupted();
    if (transposed) std::swap(i, j);
    if (i < 0 || i >= a.rows || j < 0 || j >= a.cols) throw std::invalid_argument("an entry lies outside the matrix");
    elements.read(words, value);
    narrow(a.at(i, j), words.data());
    if (count % 1024 == 0) check_signals();
  }
}

void read_list(View a, PyObject* list, Elements& elements) {
  if (PyList_GET_SIZE(list) != a.rows * a.cols) throw std::invalid_argument("the list does not fill the matrix");
  const Index size = a.field->entry_words();
  for_each_part(a, [&](View part, Index first, Words words) {
    for (Index j = 0; j < part.cols; ++j)
      elements.read(words.subspan(j * size, size), PyList_GET_ITEM(list, first + j));
    narrow(part, words.data());
  });
}

PyObject* write_list(ConstView a, Elements* elements) {
  // Sage aborts if GMP cannot allocate the limbs of an element.
  require_memory(static_cast<double>(a.rows) * static_cast<double>(a.cols) *
                 static_cast<double>(a.field->degree() > 1 ? 8 : 96 + a.field->entry_bytes()));
  const CollectorPause pause;
  Reference list = checked(PyList_New(a.rows * a.cols));
  prefer_huge_pages(static_cast<void*>(PySequence_Fast_ITEMS(list.get())), 8 * a.rows * a.cols);
  PyObject_GC_UnTrack(list.get());  // the collector must not see the list until it is filled
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) {
      const Words value = words.subspan(j * size, size);
      PyList_SET_ITEM(list.get(), first + j, (elements != nullptr ? elements->make(value) : code_of(value)).release());
    }
  });
  PyObject_GC_Track(list.get());
  return list.release();
}

PyObject* write_dictionary(ConstView a, Elements& elements) {
  const CollectorPause pause;
  Reference dictionary = checked(PyDict_New());
  std::vector<Reference> numbers;
  numbers.reserve(std::max(a.rows, a.cols));
  for (Index i = 0; i < std::max(a.rows, a.cols); ++i) numbers.push_back(checked(PyLong_FromSsize_t(i)));
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    if (is_zero(part)) return;
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) {
      const Words value = words.subspan(j * size, size);
      if (std::ranges::count(value, 0U) == size) continue;
      const Reference position =
          checked(PyTuple_Pack(2, numbers[first / a.cols].get(), numbers[first % a.cols + j].get()));
      if (PyObject_GC_IsTracked(position.get()) != 0) PyObject_GC_UnTrack(position.get());  // it is in no cycle
      if (PyDict_SetItem(dictionary.get(), position.get(), elements.make(value).get()) != 0) throw Interrupted();
    }
  });
  return dictionary.release();
}

Index count_nonzero(ConstView a) {
  const Index size = a.field->entry_words();
  Index count = 0;
  for_each_part(a, [&](ConstView part, Index /*first*/, Words words) {
    if (is_zero(part)) return;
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
