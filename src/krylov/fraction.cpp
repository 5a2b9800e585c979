#include "krylov/fraction.hpp"

#include "krylov/pencil.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/truncated_inverse.hpp"
#include "polymat/truncated_product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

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
