#include "krylov/pencil.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/kernel_basis.hpp"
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
// rows of T. If L holds the leading coefficients of those rows, then the shifted leading coefficients of [S | T] are
// L [U | I]. They have full rank since the basis is minimal, so L is invertible and T is row reduced.
Fraction pencil_fraction(ConstView a, ConstView u) {
  require_vectors(a, u);
  const Phase phase("kernel basis of the pencil");
  const PolyMatrix f = pencil(a, u);
  const PolyMatrix kernel = kernel_basis(f, row_degrees(f)).basis;
  return {col_range(kernel, 0, a.rows), col_range(kernel, a.rows, u.rows)};
}

}  // namespace sage_krylov
