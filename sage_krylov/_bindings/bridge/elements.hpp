// Converts single elements of a finite field of Sage to entries of the library, and back.
// Everything here needs the interpreter lock, and throws Interrupted once a Python exception is set.
#pragma once

#include <vector>

#include "element_storage.hpp"
#include "references.hpp"

namespace sage_krylov::bridge {

// The code of an entry is the integer that has the same bytes. Over a prime field it is the entry itself.
Reference code_of(std::span<const std::uint64_t> entry);

class Elements {
 public:
  // encode(element) returns a code and decode(code) returns an element. They serve wherever the storage does not.
  // If that is a logarithm, then encode takes it to the element's number, and decode takes a number; see number_of.
  // Negating `sample` must make a new element whose value is as long as a value can be, and lies at that offset in it.
  // The field must outlive this object. `small_order` is its order if its elements are to be kept in tables, or else 0.
  Elements(const Field& field, PyObject* encode, PyObject* decode, PyObject* sample, Storage storage, Index offset,
           Index small_order);

  // A value of the type of the sample must be an element of the field. Any other is taken as int(value) modulo p.
  void read(Words entry, PyObject* value);
  Reference make(Words entry);
  // The same for several entries that follow each other. The places receive new references.
  void read_all(Words entries, std::span<PyObject* const> values);
  void make_all(std::span<PyObject*> places, Words entries);
  // About the bytes that Python allocates for each element that is made.
  [[nodiscard]] Index object_bytes() const {
    return elements_by_number_.empty() ? Py_TYPE(sample_.get())->tp_basicsize + 16 : 0;
  }

 private:
  [[nodiscard]] void* value_in(PyObject* element) const { return reinterpret_cast<char*>(element) + offset_; }
  void read_integer(Words entry, PyObject* value) const;
  void read_by_logarithm(Words entry, PyObject* element);
  [[nodiscard]] Reference new_element(Words entry) const;

  const Field& field_;
  Reference encode_, decode_, sample_, p_, zero_;
  Storage storage_;
  Index offset_;
  // Both tables are filled on demand. Elements never change, so all the equal entries of a matrix can share one.
  std::vector<std::uint64_t> entries_by_logarithm_;
  std::vector<Reference> elements_by_number_;
};

}  // namespace sage_krylov::bridge
