#include "lists.hpp"

#include <algorithm>
#include <unordered_map>

#include "arenas.hpp"
#include "dense/entries.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr Index untracked_length = 1 << 18;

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

// Calls visit(i, j, value) for each item.
template <class Visit>
void for_each_item(PyObject* dictionary, const Visit& visit) {
  PyObject* position = nullptr;
  PyObject* value = nullptr;
  const auto part = [&](Index which) {
    if (!PyTuple_Check(position) || PyTuple_GET_SIZE(position) != 2 ||
        PyIndex_Check(PyTuple_GET_ITEM(position, which)) == 0) {
      PyErr_Format(PyExc_TypeError, "each key must be a pair of integers (i, j), not %.80R", position);
      throw Interrupted();
    }
    const Py_ssize_t number = PyNumber_AsSsize_t(PyTuple_GET_ITEM(position, which), nullptr);
    if (number == -1 && PyErr_Occurred() != nullptr) throw Interrupted();
    return number;
  };
  for (Py_ssize_t cursor = 0, count = 1; PyDict_Next(dictionary, &cursor, &position, &value) != 0; ++count) {
    const Index i = part(0);
    visit(i, part(1), value);
    if (count % 1024 == 0) check_signals();
  }
}

// Fills a new dictionary. All its keys share the objects of their numbers.
class DictionaryWriter {
 public:
  explicit DictionaryWriter(Elements& elements) : elements_(elements) {}

  void set(Index i, Index j, Words value) {
    const Reference position = checked(PyTuple_Pack(2, number(i), number(j)));
    if (PyObject_GC_IsTracked(position.get()) != 0) PyObject_GC_UnTrack(position.get());  // it is in no cycle
    if (PyDict_SetItem(dictionary_.get(), position.get(), elements_.make(value).get()) != 0) throw Interrupted();
  }
  PyObject* release() { return dictionary_.release(); }

 private:
  PyObject* number(Index i) {
    auto& known = numbers_.try_emplace(i, nullptr, Py_DecRef).first->second;
    return (known != nullptr ? known : known = checked(PyLong_FromSsize_t(i))).get();
  }

  CollectorPause pause_;
  Elements& elements_;
  Reference dictionary_ = checked(PyDict_New());
  std::unordered_map<Index, Reference> numbers_;
};

}  // namespace

void read_dictionary(View a, PyObject* dictionary, Elements& elements, bool transposed) {
  std::vector<std::uint64_t> words(a.field->entry_words());
  for_each_item(dictionary, [&](Index i, Index j, PyObject* value) {
    if (transposed) std::swap(i, j);
    if (i < 0 || i >= a.rows || j < 0 || j >= a.cols) throw std::invalid_argument("an entry lies outside the matrix");
    elements.read(words, value);
    narrow(a.at(i, j), words.data());
  });
}

void read_dictionary(EntryList& entries, PyObject* dictionary, Elements& elements) {
  for_each_item(dictionary, [&](Index i, Index j, PyObject* value) { elements.read(entries.append(i, j), value); });
}

void read_list(View a, PyObject* list, Elements& elements) {
  if (PyList_GET_SIZE(list) != a.rows * a.cols) throw std::invalid_argument("the list does not fill the matrix");
  for_each_part(a, [&](View part, Index first, Words words) {
    elements.read_all(words, {PySequence_Fast_ITEMS(list) + first, static_cast<std::size_t>(part.cols)});
    narrow(part, words.data());
  });
}

PyObject* write_list(ConstView a, Elements* elements) {
  // Sage aborts if GMP cannot allocate the limbs of an element.
  require_memory(static_cast<double>(a.rows) * static_cast<double>(a.cols) *
                 static_cast<double>(a.field->degree() > 1 ? 8 : 96 + a.field->entry_bytes()));
  const CollectorPause pause;
  const HugeArenas arenas(elements != nullptr ? static_cast<double>(a.rows * a.cols * elements->object_bytes()) : 0);
  Reference list = checked(PyList_New(a.rows * a.cols));
  prefer_huge_pages(static_cast<void*>(PySequence_Fast_ITEMS(list.get())), 8 * a.rows * a.cols);
  PyObject_GC_UnTrack(list.get());  // the collector must not see the list until it is filled
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    widen(words.data(), part);
    const std::span places(PySequence_Fast_ITEMS(list.get()) + first, part.cols);
    if (elements != nullptr) return elements->make_all(places, words);
    for (Index j = 0; j < part.cols; ++j) places[j] = code_of(words.subspan(j * size, size)).release();
  });
  // A long list is the storage of a matrix, and holds only elements. Each collection would take as long as a copy of
  // it.
  if (a.rows * a.cols < untracked_length) PyObject_GC_Track(list.get());
  return list.release();
}

PyObject* write_dictionary(ConstView a, Elements& elements) {
  DictionaryWriter writer(elements);
  const Index size = a.field->entry_words();
  for_each_part(a, [&](ConstView part, Index first, Words words) {
    if (is_zero(part)) return;
    widen(words.data(), part);
    for (Index j = 0; j < part.cols; ++j) {
      const Words value = words.subspan(j * size, size);
      if (std::ranges::count(value, 0U) < size) writer.set(first / a.cols, first % a.cols + j, value);
    }
  });
  return writer.release();
}

PyObject* write_dictionary(const SparseMatrix& a, Elements& elements) {
  DictionaryWriter writer(elements);
  std::vector<std::uint64_t> words(a.field().entry_words());
  for (Index i = 0; i < a.rows(); ++i) {
    check_signals();
    for (Index k = 0; k < a.length(i); ++k) {
      widen(words.data(), a.values(i).at(0, k));
      writer.set(i, a.columns(i)[k], words);
    }
  }
  return writer.release();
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
