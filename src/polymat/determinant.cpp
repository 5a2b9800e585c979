#include "polymat/determinant.hpp"

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/diagonal_blocks.hpp"
#include "polymat/product.hpp"
#include "polymat/reduction.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Negates the entries above the diagonal, and clears those below it. Each entry on it becomes the sum of the later
// ones. Only the first `rows` rows are returned.
PolyMatrix bird_step(const PolyMatrix& x, Index rows) {
  PolyMatrix result(x.field(), Indices(rows, x.length()), x.cols());
  for (Index i = 0; i < rows; ++i) {
    subtract(result.row(i).row_range(0, x.lengths()[i]).cols_from(i + 1), x.row(i).cols_from(i + 1));
    for (Index later = i + 1; later < x.rows(); ++later)
      add(result.row(i).block(0, i, x.lengths()[later], 1), x.row(later).col_range(later, 1));
  }
  result.trim();
  return result;
}

// Bird's method, from "A simple division-free algorithm for computing determinants", takes n - 1 products. Each leaves
// one more row at the bottom that is not needed.
Polynomial small_determinant(const PolyMatrix& a) {
  PolyMatrix x = copy_of(a);
  for (Index rows = a.rows() - 1; rows > 0; --rows) x = product(bird_step(x, rows), a);
  return x.entry(0, 0);
}

// Returns the number by which f, a nonzero multiple of the determinant, has to be multiplied.
Matrix missing_factor(const PolyMatrix& a, const Polynomial& f) {
  const Field& field = a.field();
  const auto ratio = [&](Matrix numerator, ConstView denominator) {
    field.scale(numerator, inverse(denominator));
    return numerator;
  };
  const PolyMatrix entry = PolyMatrix::of_entry(f);
  const Matrix point(field, 1, 1);
  for (Index number = 0; number < polymat_cutoffs.determinant_points && field.has_elements(number + 1); ++number) {
    field.set_element(point, number);
    if (const Matrix value = value_at(entry, point); !is_zero(value))
      return ratio(determinant(value_at(a, point)), value);
  }
  // The leading coefficient of the determinant of a reduced matrix is the determinant of its leading matrix.
  const Indices shift(a.cols(), 0);
  Reduction reduction(copy_of(a), false);
  reduction.reduce(shift);
  return ratio(determinant(leading_matrix(reduction.rows(), row_degrees(reduction.rows()), shift)),
               f.coefficients().at(0, f.degree()));
}

}  // namespace

Polynomial determinant(const PolyMatrix& a) {
  require_square(a);
  const Field& field = a.field();
  if (a.length() <= 1) return Polynomial(determinant(a.coefficient(0)));
  if (a.rows() <= polymat_cutoffs.small_determinant) return small_determinant(a);
  if (2 * sum(column_lengths(a)) < sum(a.lengths())) return determinant(transposed(a));
  const Phase phase("determinant");
  std::vector<PolyMatrix> blocks;
  if (!append_diagonal_blocks(blocks, a, polymat_cutoffs.small_determinant)) return Polynomial::zero(field);
  Polynomials factors;
  for (const PolyMatrix& block : blocks) factors.push_back(determinant(block));
  const Polynomial multiple = product_of(field, factors);
  return multiple.degree() < 0 ? multiple : multiple * Polynomial(missing_factor(a, multiple));
}

}  // namespace sage_krylov
