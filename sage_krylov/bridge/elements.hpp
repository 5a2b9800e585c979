// Copies between the library's matrices and flat lists of Python integers or of Sage's residues.
// Everything here needs the interpreter lock, and throws Interrupted once a Python exception is set.
#pragma once

#include <Python.h>

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

// How the elements of one ring hold their value. _layouts.py finds and checks this.
struct ElementLayout {
  PyObject* ring;  // makes an element from an integer
  PyObject* one;   // its negative is a new element, with room for any value
  Index offset;    // of the value in an element; -1 if it is unknown
  bool is_mpz;     // else it is a 64-bit word
};

// Stores int(value) modulo p.
void read_integer(View entry, PyObject* value);
// Items of the type of layout->one are read in place, and others as by read_integer; `layout` may be null.
void read_list(View a, PyObject* list, const ElementLayout* layout);
// A new list of elements of the ring, or of Python integers if `layout` is null.
PyObject* write_list(ConstView a, const ElementLayout* layout);
// A new dictionary from the positions (i, j) of the entries that are not zero to those entries.
PyObject* write_dictionary(ConstView a, const ElementLayout& layout);
Index count_nonzero(ConstView a);

}  // namespace sage_krylov::bridge
