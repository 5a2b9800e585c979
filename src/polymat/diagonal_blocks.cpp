#include "polymat/diagonal_blocks.hpp"

#include "dense/echelon.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product.hpp"

namespace sage_krylov {
namespace {

// Returns a basis B of the module that the rows of F generate. F has full column rank, and `kernel` is a basis of its
// left null space.
//
// Let the columns of G be a basis of the right null space of `kernel`. The maximal minors of G have no common factor,
// so F = G B for such a basis B. The matrix [-B^T | I] is therefore a basis of the left null space of G^T on top of
// F^T. With a shift that is large on the columns of I, a minimal basis of that null space is W [-B^T | I] for a
// constant matrix W. The rows of B W^T would generate another module than those of B, so W is divided out.
PolyMatrix row_basis(const PolyMatrix& f, const PolyMatrix& kernel) {
  const Index r = f.cols();
  const PolyMatrix saturation = kernel_basis(transposed(kernel), Indices(f.rows(), 0)).basis;
  Indices shift = row_degrees(saturation);
  shift.resize(2 * r, f.length());
  const PolyMatrix relations = kernel_basis(stacked(saturation, transposed(f)), shift).basis;
  const Matrix correction = inverse(relations.coefficient(0).cols_from(r));
  return transposed(product(PolyMatrix::constant(correction), col_range(relations, 0, r)));
}

}  // namespace

// Split the columns as T = [T1 | T2]. Let N be a basis of the left null space of T2, and B a basis of the rows of T2.
// Row operations bring T to the shape [N T1, 0; *, B], so its blocks are those of N T1 followed by those of B.
bool append_diagonal_blocks(std::vector<PolyMatrix>& blocks, const PolyMatrix& t, Index size) {
  if (t.rows() <= size || t.length() <= 1) {
    blocks.push_back(copy_of(t));
    return true;
  }
  const Index half = t.rows() / 2;
  const PolyMatrix right = col_range(t, half, t.rows() - half);
  // A matrix that has the shape already, but for the order of its rows, needs no null space.
  if (const Indices rows = positions_above(right.lengths(), 0); std::ssize(rows) == right.cols()) {
    return append_diagonal_blocks(blocks, col_range(select_rows(t, other_positions(rows, t.rows())), 0, half), size) &&
           append_diagonal_blocks(blocks, select_rows(right, rows), size);
  }
  const Indices shift = row_degrees(right);
  const MinimalBasis kernel = kernel_basis(right, shift);
  if (kernel.basis.rows() != half) return false;
  if (!append_diagonal_blocks(blocks, product(kernel.basis, col_range(t, 0, half)), size)) return false;
  // The sum of the shift exceeds the sum of the s-degrees of N by at least deg det B. If the two sums are equal, then
  // det B is constant, and the identity can take the place of B.
  const bool is_trivial = sum(kernel.degrees) == sum(shift);
  return append_diagonal_blocks(
      blocks, is_trivial ? PolyMatrix::identity(t.field(), right.cols()) : row_basis(right, kernel.basis), size);
}

}  // namespace sage_krylov
