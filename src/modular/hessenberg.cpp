// A matrix has Hessenberg form if row i is zero after column i + 1. Every matrix modulo n is similar to such a matrix,
// although a pivot need not be a unit: it is enough that it divides the rest of its row.
#include "modular/hessenberg.hpp"

#include "dense/elimination/steps.hpp"
#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "modular/ring.hpp"

namespace sage_krylov::modular {
namespace {

// Adds c times column j to column k, and undoes that on the rows.
void add_column(View a, Index k, Index j, const Integer& c) {
  const Matrix factor = scalar_of(c, *a.field);
  multiply(a.col_range(k, 1), Matrix(ConstView(a.col_range(j, 1))), factor, Update::add);
  a.field->subtract_outer(a.row(j), factor, a.row(k));
}

// Adds multiples of later columns to column i + 1, until the pivot in row i has the same common divisor with n as the
// whole rest of that row. Returns that divisor. For two numbers, one of the first few multiples always does it.
Integer improve_pivot(View a, Index i, const Integer& n) {
  Integer divisor = gcd(integer_of(a.at(i, i + 1)), n);
  for (Index j = i + 2; j < a.cols && !divisor.is_one(); ++j) {
    const Integer entry = integer_of(a.at(i, j));
    const Integer better = gcd(divisor, entry);
    if (better == divisor) continue;
    Integer sum = integer_of(a.at(i, i + 1));
    Index c = 0;
    for (; !(gcd(sum, n) == better); ++c) fmpz_add(sum, sum, entry);
    add_column(a, i + 1, j, Integer(c));
    divisor = better;
  }
  return divisor;
}

// Returns the row whose product with the pivot is the rest of row i.
Matrix quotients_by_pivot(View a, Index i, const Integer& n) {
  const Integer divisor = improve_pivot(a, i, n);
  Matrix quotients(ConstView(a.row(i).cols_from(i + 2)));
  for (Index j = 0; !divisor.is_one() && j < quotients.cols; ++j)
    copy(quotients.at(0, j), scalar_of(integer_of(quotients.at(0, j)) / divisor, *a.field));
  Integer inverse;
  fmpz_invmod(inverse, integer_of(a.at(i, i + 1)) / divisor, n / divisor);
  a.field->scale(quotients, scalar_of(inverse, *a.field));
  return quotients;
}

void to_hessenberg_form(View a) {
  const Integer n = modulus_of(*a.field);
  for (Index i = 0; i + 2 < a.rows; ++i) {
    report_progress(i, a.rows);
    if (is_zero(a.row(i).cols_from(i + 2))) continue;
    const Matrix quotients = quotients_by_pivot(a, i, n);
    const View below = a.rows_from(i);
    a.field->subtract_outer(below.cols_from(i + 2), below.col_range(i + 1, 1), quotients);
    multiply(a.row(i + 1), quotients, a.rows_from(i + 2), Update::add);
  }
}

}  // namespace

// Row k of `leading` is the characteristic polynomial of the leading block of size k. The next one is x times that,
// less each earlier one times an entry of row k and times the entries above the diagonal that lie between the two.
Polynomial by_hessenberg_form(Matrix a) {
  const Phase phase("Hessenberg form");
  const Field& ring = *a.field;
  to_hessenberg_form(a);
  const Matrix leading(ring, a.rows + 1, a.rows + 1);
  const Matrix between(ring, 1, a.rows);
  set_entry(leading, 0, 0, 1);
  for (Index k = 0; k < a.rows; ++k, poll()) {
    if (k > 0) ring.scale(between.col_range(0, k), a.at(k - 1, k));
    set_entry(between, 0, k, 1);
    const View weights = a.block(k, 0, 1, k + 1);
    for (Index j = first_nonzero(weights); j < k; ++j) ring.scale(weights.at(0, j), between.at(0, j));
    copy(leading.block(k + 1, 1, 1, k + 1), leading.block(k, 0, 1, k + 1));
    subtract_product(leading.block(k + 1, 0, 1, k + 1), weights, leading.block(0, 0, k + 1, k + 1));
  }
  return Polynomial(leading.row(a.rows));
}

}  // namespace sage_krylov::modular
