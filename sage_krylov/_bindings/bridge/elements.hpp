// Copies between the library's matrices and flat lists of Python integers or of Sage's residues.
// Everything here needs the interpreter lock, and throws Interrupted once a Python exception is set.
#pragma once

#include <Python.h>

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

// How the elements of one ring hold their value. _conversion/layouts.py finds and checks this.
struct ElementLayout {
  PyObject* ring;  // makes an element from an integer
  PyObject* one;   // negating it makes a new element that has room for any value
  Index offset;    // of the value in an element; -1 if it is unknown
  bool is_mpz;     // whether the value is an integer of GMP, and not a 64-bit word
};

// These two read a value directly from memory if it has the type of layout->one, and take any other value as int(value)
// modulo p. For a list, `layout` may be null. A dictionary maps positions (i, j) to values, and the entries at other
// positions are left as they are.
void read_list(View a, PyObject* list, const ElementLayout* layout);
void read_dictionary(View a, PyObject* dictionary, const ElementLayout& layout, bool transposed);
// A new list of elements of the ring, or of Python integers if `layout` is null.
PyObject* write_list(ConstView a, const ElementLayout* layout);
// A new dictionary from the positions (i, j) of the entries that are not zero to those entries.
PyObject* write_dictionary(ConstView a, const ElementLayout& layout);
Index count_nonzero(ConstView a);

// Reads a list of Python integers of any size as a shift, with its gaps closed as polymat/shift.hpp describes.
Indices read_shift(PyObject* list, Index widest);

}  // namespace sage_krylov::bridge
