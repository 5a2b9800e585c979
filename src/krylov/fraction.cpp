#include "krylov/fraction.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/truncated_inverse.hpp"
#include "polymat/truncated_product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// xI - A on top of -U.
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

// The shift is the row degrees of the pencil. Since deg S < deg T, the shifted degrees of [S | T] are those of T,
// and so is its shifted leading matrix, up to the factor [U | I].
Fraction krylov_fraction(ConstView a, ConstView u) {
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

// The generating series of the iterates is U (I - xA)^-1, the fraction at 1 / x divided by x. Reversing each row by
// its degree in T makes T(0) the leading matrix, which is invertible even if A is not.
Matrix krylov_matrix(const Fraction& fraction, IndexSpan counts) {
  const Phase phase("series expansion");
  const PolyMatrix& t = fraction.denominator;
  const PolyMatrix inverse = truncated_inverse(reversed(t, t.lengths()), counts);
  return expand(truncated_product(inverse, reversed(fraction.numerator, row_degrees(t)), counts), counts);
}

KrylovBasis polynomial_basis(ConstView a, ConstView u) {
  const Fraction fraction = krylov_fraction(a, u);
  Indices indices = max_indices(fraction);
  return {krylov_matrix(fraction, indices), std::move(indices)};
}

}  // namespace sage_krylov
