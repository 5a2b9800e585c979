#include "elements.hpp"

#include <algorithm>
#include <cstring>

namespace sage_krylov::bridge {
namespace {

// No entry of a small field has all the bits of its first word set.
constexpr std::uint64_t not_yet_known = ~std::uint64_t{0};

void read_code(Words entry, PyObject* code) {
  const Reference bytes = checked(PyObject_CallMethod(code, "to_bytes", "ns", entry.size_bytes(), "little"));
  std::memcpy(entry.data(), PyBytes_AS_STRING(bytes.get()), entry.size_bytes());
}

}  // namespace

Reference code_of(std::span<const std::uint64_t> entry) {
  if (entry.size() == 1) return checked(PyLong_FromUnsignedLongLong(entry[0]));
  const Reference bytes =
      checked(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(entry.data()), 8 * std::ssize(entry)));
  return checked(
      PyObject_CallMethod(reinterpret_cast<PyObject*>(&PyLong_Type), "from_bytes", "Os", bytes.get(), "little"));
}

Elements::Elements(const Field& field, PyObject* encode, PyObject* decode, PyObject* sample, Storage storage,
                   Index offset, Index small_order)
    : field_(field),
      encode_(shared(encode)),
      decode_(shared(decode)),
      sample_(shared(sample)),
      p_(code_of(field.modulus())),
      zero_(checked(PyObject_CallFunction(decode, "i", 0))),
      storage_(storage),
      offset_(offset),
      entries_by_logarithm_(storage == Storage::logarithm ? small_order * field.entry_words() : 0, not_yet_known) {
  elements_by_number_.reserve(small_order);
  for (Index number = 0; number < small_order; ++number) elements_by_number_.emplace_back(nullptr, Py_DecRef);
}

void Elements::read(Words entry, PyObject* value) {
  if (Py_TYPE(value) != Py_TYPE(sample_.get())) return read_integer(entry, value);
  if (storage_ == Storage::logarithm) return read_by_logarithm(entry, value);
  if (storage_ != Storage::unknown) return read_value(entry, value_in(value), storage_, field_);
  read_code(entry, checked(PyObject_CallOneArg(encode_.get(), value)).get());
}

void Elements::read_integer(Words entry, PyObject* value) const {
  const Reference integer = checked(PyNumber_Long(value));
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(integer.get(), &overflow);
  std::ranges::fill(entry, 0);
  if (overflow == 0 && small >= 0) {
    entry[0] = field_.modulus().size() > 1 ? small : small % field_.modulus()[0];
    return;
  }
  const Reference reduced = checked(PyNumber_Remainder(integer.get(), p_.get()));
  if (field_.modulus().size() > 1) return read_code(entry, reduced.get());
  entry[0] = PyLong_AsUnsignedLongLong(reduced.get());
}

void Elements::read_by_logarithm(Words entry, PyObject* element) {
  const std::uint32_t logarithm = *static_cast<const std::uint32_t*>(value_in(element));
  const std::size_t place = logarithm * entry.size();
  if (place >= entries_by_logarithm_.size()) throw std::invalid_argument("an element belongs to another field");
  if (entries_by_logarithm_[place] == not_yet_known) {
    const Reference number = checked(PyObject_CallFunction(encode_.get(), "I", logarithm));
    std::ranges::fill(entry, 0);
    set_number(entry.data(), PyLong_AsUnsignedLongLong(number.get()), field_.modulus()[0], field_.degree());
    std::ranges::copy(entry, &entries_by_logarithm_[place]);
  }
  for (std::size_t w = 0; w < entry.size(); ++w) entry[w] = entries_by_logarithm_[place + w];
}

Reference Elements::make(Words entry) {
  if (elements_by_number_.empty()) return new_element(entry);
  const Index number = number_of(entry.data(), field_.modulus()[0], field_.degree());
  Reference& known = elements_by_number_[number];
  if (known == nullptr) {
    const bool is_numbered = storage_ == Storage::logarithm;
    known = is_numbered ? checked(PyObject_CallFunction(decode_.get(), "n", number)) : new_element(entry);
  }
  return shared(known.get());
}

// These two loops look into the tables themselves, because a call for each entry would take most of the time.
void Elements::read_all(Words entries, std::span<PyObject* const> values) {
  const std::size_t size = field_.entry_words();
  const std::span<const std::uint64_t> known(entries_by_logarithm_.data(),
                                             size == 1 ? entries_by_logarithm_.size() : 0);
  const PyTypeObject* type = known.empty() ? nullptr : Py_TYPE(sample_.get());
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (Py_TYPE(values[j]) == type) {
      const std::uint32_t logarithm = *static_cast<const std::uint32_t*>(value_in(values[j]));
      entries[j] = logarithm < known.size() ? known[logarithm] : not_yet_known;
      if (entries[j] != not_yet_known) continue;
    }
    read(entries.subspan(j * size, size), values[j]);
  }
}

void Elements::make_all(std::span<PyObject*> places, Words entries) {
  const std::size_t size = field_.entry_words();
  const std::uint64_t p = field_.modulus()[0];
  const Index degree = field_.degree();
  const std::span<const Reference> table = elements_by_number_;
  for (std::size_t j = 0; j < places.size(); ++j) {
    PyObject* known = table.empty() ? nullptr : table[number_of(&entries[j * size], p, degree)].get();
    places[j] = known != nullptr ? Py_NewRef(known) : make(entries.subspan(j * size, size)).release();
  }
}

// Overwrites the value of a new element that no other code has seen. Asking the ring takes several times as long.
Reference Elements::new_element(Words entry) const {
  if (std::ranges::all_of(entry, [](std::uint64_t word) { return word == 0; })) return shared(zero_.get());
  if (storage_ != Storage::unknown) {
    Reference element = checked(PyNumber_Negative(sample_.get()));
    if (Py_REFCNT(element.get()) == 1 && overwrite_value(value_in(element.get()), entry, storage_, field_)) {
      // An element refers only to its ring, so it is not part of a cycle that the collector would have to free.
      // Millions of tracked elements would make every later collection slow.
      if (PyObject_IS_GC(element.get()) != 0) PyObject_GC_UnTrack(element.get());
      return element;
    }
  }
  return checked(PyObject_CallOneArg(decode_.get(), code_of(entry).get()));
}

}  // namespace sage_krylov::bridge
