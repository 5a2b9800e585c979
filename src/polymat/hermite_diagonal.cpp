#include "polymat/hermite_diagonal.hpp"

#include "dense/echelon.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product.hpp"

namespace sage_krylov {
namespace {

[[noreturn]] void singular() { throw std::invalid_argument("the polynomial matrix is singular"); }

// Returns a basis B of the module that the rows of F generate. F has full column rank, and `kernel` is a basis of its
// left null space.
//
// Let the columns of G be a basis of the right null space of `kernel`. The maximal minors of G have no common factor,
// so F = G B for such a basis B. The matrix [-B^T | I] is therefore a basis of the left null space of G^T on top of
// F^T. With a shift that is large on the columns of I, a minimal basis of that null space is W [-B^T | I] for a
// constant matrix W. The rows of B W^T would generate another module than those of B, so W is divided out.
PolyMatrix row_basis(const PolyMatrix& f, const PolyMatrix& kernel) {
  const Index r = f.cols();
  const PolyMatrix saturation = minimal_kernel_basis(transposed(kernel), Indices(f.rows(), 0));
  Indices shift = row_degrees(saturation);
  shift.resize(2 * r, f.length());
  const PolyMatrix relations = kernel_basis(stacked(saturation, transposed(f)), shift).basis;
  const Matrix correction = inverse(relations.coefficient(0).cols_from(r));
  return transposed(product(PolyMatrix::constant(correction), col_range(relations, 0, r)));
}

// Split the columns as T = [T1 | T2]. Let N be a basis of the left null space of T2, and B a basis of the rows of T2.
// Row operations bring T to the shape [N T1, 0; *, B], so its diagonal is that of N T1 followed by that of B.
void append_diagonal(Polynomials& diagonal, const PolyMatrix& t) {
  if (t.rows() == 1) {
    if (t.length() == 0) singular();
    diagonal.push_back(t.entry(0, 0).monic());
    return;
  }
  const Index half = t.rows() / 2;
  const PolyMatrix right = col_range(t, half, t.rows() - half);
  const Indices shift = row_degrees(right);
  const MinimalBasis kernel = kernel_basis(right, shift);
  if (kernel.basis.rows() != half) singular();
  append_diagonal(diagonal, product(kernel.basis, col_range(t, 0, half)));
  // The sum of the shift exceeds the sum of the s-degrees of N by at least deg det B. If the two sums are equal, then
  // det B is constant, and the diagonal of B consists of ones.
  if (sum(kernel.degrees) == sum(shift)) {
    diagonal.insert(diagonal.end(), right.cols(), Polynomial::one(t.field()));
  } else {
    append_diagonal(diagonal, row_basis(right, kernel.basis));
  }
}

}  // namespace

Polynomials hermite_diagonal(const PolyMatrix& t) {
  require_square(t);
  Polynomials diagonal;
  if (t.rows() > 0) append_diagonal(diagonal, t);
  return diagonal;
}

}  // namespace sage_krylov
