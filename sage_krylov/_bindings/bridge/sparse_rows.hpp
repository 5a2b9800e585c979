// The rows of Sage's sparse matrices over small prime fields. _conversion/layouts.py checks this structure.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

// Both arrays come from malloc, and are sorted by position.
struct SparseRow {
  std::int64_t* entries;
  int p;
  Index* positions;
  Index length;
  Index count;
};

void read_sparse_row(View row, const SparseRow& from);
void write_sparse_row(SparseRow& to, ConstView row);

}  // namespace sage_krylov::bridge
