// Gaussian elimination that stops before the matrix fills in.
//
// A pivot removes one row and one column, which shortens the sequence of block Wiedemann. It may also create entries,
// which make each step slower. Pivots are taken in the shortest rows and columns, for as long as that is a gain.
#pragma once

#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

class Elimination {
 public:
  // `effort` is the width of the block that would follow, as a multiple of the usual one. If it is 0, then each pivot
  // is alone in its row or in its column, and changes no other entry.
  Elimination(const SparseMatrix& a, Index effort);

  struct Pivot {
    Index row, col;
    // The other entries in the column and in the row of the pivot, at the time when it was taken.
    Indices rows, cols;
    // The pivot itself, its inverse, the entries of the column, and the entries of the row divided by the pivot.
    Matrix values;
  };
  [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }
  // What remains of the matrix. It has the same shape, and the rows and the columns of the pivots are empty.
  [[nodiscard]] const SparseMatrix& rest() const { return rest_; }

  // In these two, the vectors are the columns of the blocks. The first applies the row operations to the right sides of
  // a system. The second completes solutions of the rest by their entries at the columns of the pivots, which must be
  // zero until then. For vectors of the kernel, y is empty.
  void reduce(View y) const;
  void complete(View x, ConstView y) const;

 private:
  std::vector<Pivot> pivots_;
  SparseMatrix rest_;
};

}  // namespace sage_krylov
