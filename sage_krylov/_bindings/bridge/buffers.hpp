// Copies between the library's matrices and the buffers of Sage's matrices and vectors.
#pragma once

#include "sparse/sparse_matrix.hpp"

namespace sage_krylov::bridge {

// How Sage stores an entry. The order is that of the enumeration Item in _conversion/storage.py.
enum class Item : std::uint8_t {
  single_precision,
  double_precision,
  word,
  bit,
  digit,   // see digit_rows.hpp
  sparse,  // see sparse_rows.hpp
  // The rest are those of M4RIE, whose structure begins with a pointer to the header.
  two_bits,
  four_bits,
  byte,
  two_bytes
};

// Says where the rows of a matrix of Sage are in memory. A vector counts as one row. _conversion/layouts.py finds and
// checks this for each class. The header is the structure that describes the rows. It is either a part of the Python
// object, or the object points to it. The distance between rows is in words, or in bytes for digits.
// Sparse rows follow each other at once.
struct BufferLayout {
  Item item;
  Index slot;     // the offset in the object of the pointer to the header; -1 if offsets count from the object itself
  Index pointer;  // the offset in the header of a pointer, to a table of rows or else to the first row
  Index stride;   // the offset in the header of the distance between rows; -1 if there is a table
};

// `object` has the shape of `a`, or that of its transpose.
void read_buffer(View a, const void* object, const BufferLayout& layout, bool transposed);
void write_buffer(const void* object, ConstView a, const BufferLayout& layout, bool transposed);
// `object` has that many sparse rows.
void read_sparse_buffer(EntryList& entries, const void* object, const BufferLayout& layout, Index rows);
// `object` is a vector as long as `row`.
void read_vector(View row, const void* object, const BufferLayout& layout);

}  // namespace sage_krylov::bridge
