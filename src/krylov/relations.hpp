// The relation of a chain expresses its first dependent iterate in the basis. This class collects the relations from
// many eliminations, so that one triangular system solves them all.
#pragma once

#include "dense/echelon.hpp"

namespace sage_krylov {

class Relations {
 public:
  void add(ConstView relation) { rows_.emplace_back(relation); }

  // Row i expresses the vector of relation order[i] in the rows that `echelon` has kept.
  [[nodiscard]] Matrix solve(const Echelon& echelon, IndexSpan order) const {
    const Matrix all(echelon.field(), std::ssize(order), echelon.rank());
    for (Index i = 0; i < all.rows; ++i) {
      const Matrix& row = rows_[order[i]];
      const Index cols = std::min(row.cols, all.cols);
      copy(all.block(i, 0, 1, cols), row.col_range(0, cols));
    }
    return echelon.combinations(all);
  }
  [[nodiscard]] Index count() const { return std::ssize(rows_); }

 private:
  std::vector<Matrix> rows_;
};

}  // namespace sage_krylov
