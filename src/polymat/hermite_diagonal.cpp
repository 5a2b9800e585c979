#include "polymat/hermite_diagonal.hpp"

#include "dense/echelon.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product.hpp"

namespace sage_krylov {
namespace {

[[noreturn]] void singular() { throw std::invalid_argument("the polynomial matrix is singular"); }

// A basis of the rows of F, which has full column rank and the given left kernel.
// The right kernel G of that kernel has coprime maximal minors, so F = G B for such a basis B. The kernel of
// [G^T; F^T] is spanned by [-B^T | I]; a shift that weighs I finds it up to a constant factor W, and B W^T would
// have other rows than B, so W is divided out.
PolyMatrix row_basis(const PolyMatrix& f, const PolyMatrix& kernel) {
  const Index r = f.cols();
  const PolyMatrix saturation = minimal_kernel_basis(transposed(kernel), Indices(f.rows(), 0));
  Indices shift = row_degrees(saturation);
  shift.resize(2 * r, f.length());
  const PolyMatrix relations = kernel_basis(stacked(saturation, transposed(f)), shift).basis;
  const Matrix correction = inverse(relations.coefficient(0).cols_from(r));
  return transposed(product(PolyMatrix::constant(correction), col_range(relations, 0, r)));
}

// With T = [T1 | T2], a kernel basis N and a row basis B of T2, the form is [N T1, 0; *, B].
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
  // The kernel's degrees fall short of the shift by deg det B or more.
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
