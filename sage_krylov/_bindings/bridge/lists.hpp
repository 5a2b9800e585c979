// Copies between the library's matrices and Python's flat lists and dictionaries.
// Everything here needs the interpreter lock, and throws Interrupted once a Python exception is set.
#pragma once

#include "elements.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov::bridge {

// A dictionary maps positions (i, j) to values, and the entries at other positions are left as they are.
void read_list(View a, PyObject* list, Elements& elements);
void read_dictionary(View a, PyObject* dictionary, Elements& elements, bool transposed);
void read_dictionary(EntryList& entries, PyObject* dictionary, Elements& elements);
// A new list of elements of the ring, or of the codes of the entries if `elements` is null.
PyObject* write_list(ConstView a, Elements* elements);
// A new dictionary from the positions (i, j) of the entries that are not zero to those entries.
PyObject* write_dictionary(ConstView a, Elements& elements);
PyObject* write_dictionary(const SparseMatrix& a, Elements& elements);
Index count_nonzero(ConstView a);

// Reads a list of Python integers of any size as a shift, with its gaps closed as polymat/shift.hpp describes.
Indices read_shift(PyObject* list, Index widest);

}  // namespace sage_krylov::bridge
