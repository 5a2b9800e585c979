// A matrix over GF(p^k) as k matrices over GF(p), which are called its planes. Plane u holds the coefficients of t^u.
//
// Planes are kept as the rows of one matrix over GF(p). Each of those rows holds all the rows of its plane, one after
// another and each with its padding. A product with that matrix then forms linear combinations of whole planes.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// The length of the row that holds a plane of this size.
inline Index plane_length(const Field& prime_field, Index rows, Index cols) {
  return rows * prime_field.padded_cols(cols);
}

// Reads `count` planes from number `first` on as one matrix with `cols` columns, in which they stand below each other.
// Several planes can only be read in this way if they belong to a whole Matrix.
inline View stacked_planes(View planes, Index first, Index count, Index cols) {
  const Field& field = *planes.field;
  return {&field, planes.row(first).data, count * (planes.cols / field.padded_cols(cols)), cols, field.row_bytes(cols)};
}

// For an odd p, reads a matrix over GF(p^k) as the matrix over GF(p) of all its coefficients and their padding.
template <class Byte>
BasicView<Byte> as_coefficients(BasicView<Byte> a) {
  const Field& prime_field = a.field->prime_field();
  return {&prime_field, a.data, a.rows, a.cols * (a.field->entry_bytes() / prime_field.entry_bytes()), a.stride};
}

Matrix planes_of(ConstView a);
// Updates c with the matrix that has these planes.
void join_planes(View c, ConstView planes, Update update);
// Estimates the cycles that either function takes for a matrix of that size.
double plane_cycles(const Field& field, Index rows, Index cols);

}  // namespace sage_krylov
