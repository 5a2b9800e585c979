#include "krylov/kalman.hpp"

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "krylov/krylov.hpp"

namespace sage_krylov {
namespace {

// Each space adds the rows that enlarge the span, and unit vectors complete the basis.
Kalman basis_through(std::initializer_list<ConstView> spaces) {
  const Field& field = *spaces.begin()->field;
  const Index n = spaces.begin()->cols;
  Kalman result{Matrix(field, n, n), {}};
  Echelon echelon(field, n);
  for (const ConstView space : spaces) {
    const Index rank = echelon.rank();
    const Indices kept = echelon.insert(space).kept;
    gather_rows(result.basis.row_range(rank, std::ssize(kept)), space, kept);
    result.sizes.push_back(std::ssize(kept));
  }
  Index row = echelon.rank();
  for (const Index col : echelon.free_cols()) set_entry(result.basis, row++, col, 1);
  result.sizes.push_back(n - echelon.rank());
  return result;
}

}  // namespace

Kalman kalman_decomposition(ConstView a, ConstView b) { return basis_through({maximal_krylov_basis(a, b).basis}); }

Kalman kalman_decomposition(ConstView a, ConstView b, ConstView c) {
  const Matrix controllable = maximal_krylov_basis(a, b).basis;
  const Matrix observations = transposed(maximal_krylov_basis(transposed(a), c).basis);
  const Matrix both = product(left_kernel(product(controllable, observations)), controllable);
  return basis_through({both, controllable, left_kernel(observations)});
}

}  // namespace sage_krylov
