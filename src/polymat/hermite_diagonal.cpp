#include "polymat/hermite_diagonal.hpp"

#include "dense/echelon.hpp"
#include "polymat/diagonal_blocks.hpp"

namespace sage_krylov {

Polynomials hermite_diagonal(const PolyMatrix& t) {
  require_square(t);
  std::vector<PolyMatrix> blocks;
  bool is_regular = append_diagonal_blocks(blocks, t, 1);
  Polynomials diagonal;
  for (const PolyMatrix& block : blocks) {
    if (block.length() > 1) {
      diagonal.push_back(block.entry(0, 0).monic());
    } else {
      is_regular = is_regular && has_independent_rows(block.coefficient(0));
      diagonal.insert(diagonal.end(), block.rows(), Polynomial::one(t.field()));
    }
  }
  if (!is_regular) throw std::invalid_argument("the polynomial matrix is singular");
  return diagonal;
}

}  // namespace sage_krylov
