// The terms and the types that the bases and the normal forms of polynomial matrices share.
//
// A shift s is a list with one integer of any sign for each column. The s-degree of a row p is the largest value of
// deg p[j] + s[j], and its pivot is the last entry that has this value. The leading matrix holds the coefficients that
// attain the s-degree of their row. A matrix without zero rows is
//   - reduced if its leading matrix has independent rows. No row operation can then lower its s-degrees.
//   - in weak Popov form if the pivots move to the right from each row to the next. Such a matrix is reduced.
//   - in Popov form if each pivot is also monic, and has a higher degree than the other entries of its column.
// The rows of a matrix generate a module, which is the set of their combinations with polynomial coefficients. For each
// shift, a module has exactly one basis in Popov form.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// A result in the form `reduced` is in weak Popov form but for the order of its rows.
enum class Form : std::uint8_t { reduced, weak_popov, popov };

// A PolyMatrix pads each entry to the length of its row. A normal form often has a few long columns, and is then stored
// as its transpose.
struct CompactMatrix {
  PolyMatrix stored;
  bool is_transposed = false;
};

PolyMatrix by_rows(CompactMatrix a);
PolyMatrix by_columns(CompactMatrix a);
CompactMatrix col_range(const CompactMatrix& a, Index first, Index count);

// The result of row operations on a matrix A.
struct RowForm {
  CompactMatrix form;  // it has as many rows as the rank of A
  // If it was asked for, this is a square matrix U with a constant determinant that is not zero. The product U A is the
  // form, followed by zero rows.
  PolyMatrix transformation;
};

}  // namespace sage_krylov
