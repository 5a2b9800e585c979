#include "krylov/fraction.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "krylov/pencil.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/truncated_inverse.hpp"
#include "polymat/truncated_product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Returns the pencil, which is the matrix of degree 1 that has xI - A on top of -U.
PolyMatrix pencil(ConstView a, ConstView u) {
  const Index n = a.rows;
  Matrix coefficients(*a.field, 2 * n + u.rows, n);
  subtract(coefficients.every(0, 2, n), a);
  for (Index i = 0; i < n; ++i) set_entry(coefficients, 2 * i + 1, i, 1);
  subtract(coefficients.rows_from(2 * n), u);
  Indices lengths(n, 2);
  lengths.resize(n + u.rows, 1);
  return {std::move(coefficients), lengths};
}

}  // namespace

// [S | T] is a minimal basis of the left null space of the pencil, for the shift that is 1 on the columns of S and 0 on
// those of T. Each row of S has a lower degree than the same row of T, so the shifted degrees are the degrees of the
// rows of T. If L holds the leading coefficients of those rows, then the shifted leading coefficients of [S | T] are L
// [U | I]. They have full rank since the basis is minimal, so L is invertible and T is row reduced.
Fraction pencil_fraction(ConstView a, ConstView u) {
  require_vectors(a, u);
  const Phase phase("kernel basis of the pencil");
  const PolyMatrix f = pencil(a, u);
  const PolyMatrix kernel = kernel_basis(f, row_degrees(f)).basis;
  return {col_range(kernel, 0, a.rows), col_range(kernel, a.rows, u.rows)};
}

Indices max_indices(const Fraction& fraction) {
  const Phase phase("Hermite diagonal");
  return degrees_of(hermite_diagonal(fraction.denominator));
}

// The iterates are the coefficients of the series U (I - xA)^-1. To get that series, replace x by 1 / x in the fraction
// and divide by x. This amounts to reversing the coefficients in each row of S and of T. The constant term of the
// reversed T holds the leading coefficients of T. It is therefore invertible, even if A is singular.
Matrix krylov_matrix(const Fraction& fraction, IndexSpan counts) {
  const Phase phase("series expansion");
  const PolyMatrix& t = fraction.denominator;
  const PolyMatrix inverse = truncated_inverse(reversed(t, t.lengths()), counts);
  return expand(truncated_product(inverse, reversed(fraction.numerator, row_degrees(t)), counts), counts);
}

KrylovBasis polynomial_basis(ConstView a, ConstView u) {
  const Fraction fraction = pencil_fraction(a, u);
  Indices indices = max_indices(fraction);
  return {krylov_matrix(fraction, indices), std::move(indices)};
}

}  // namespace sage_krylov
