// Copies between the library's matrices and the buffers of Sage's: rows of floats, of doubles, or of bits.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

// Where the rows of a Sage matrix are. _layouts.py finds and checks this for each class.
struct BufferLayout {
  Index item_bytes;  // 4 or 8 for floating point, 0 for bits
  Index slot;        // the offset in the object of a pointer, to a table of rows or else to a header
  Index pointer;     // the offset in the header of a pointer, to a table of rows or else to the first; -1 if no header
  Index stride;      // the offset in the header of the distance between rows, in words; -1 if there is a table
};

// `object` has the shape of `a`, or that of its transpose.
void read_buffer(View a, const void* object, const BufferLayout& layout, bool transposed);
void write_buffer(const void* object, ConstView a, const BufferLayout& layout, bool transposed);

}  // namespace sage_krylov::bridge
