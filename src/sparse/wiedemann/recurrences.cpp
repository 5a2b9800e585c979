#include "sparse/wiedemann/recurrences.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "polymat/approximant_basis.hpp"
#include "polymat/series.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Let S be the polynomial whose coefficients are the terms, with the first at the top. This is S on top of an identity.
PolyMatrix system_of(ConstView terms, Index m, bool is_transposed) {
  const Index count = terms.rows / m;
  Matrix rows = Matrix::undefined(*terms.field, terms.rows, terms.cols);
  for (Index i = 0; i < m; ++i) copy(rows.row_range(i * count, count), terms.every(terms.rows - m + i, -m, count));
  PolyMatrix s(std::move(rows), Indices(m, count));
  if (is_transposed) s = transposed(s);
  return stacked(s, PolyMatrix::identity(*terms.field, s.cols()));
}

// The other rows gain in degree with each further term. Once they have all overtaken the recurrences, no approximant of
// a low degree involves them. Unless the bound is reached, a lead of one is not trusted, since chance often gives it.
bool stand_apart(IndexSpan own, IndexSpan others, Index bound) {
  return std::ranges::min(others) - largest(own) >= (sum(own) == bound ? 1 : 2);
}

// Modulo x^count, a recurrence f times the transpose of S leaves a remainder of lower degree than f. So it extends to
// an approximant whose pivot lies in the first b columns, and the basis has the least pivots that approximants can
// have.
std::optional<PolyMatrix> by_own_basis(ConstView terms, Index m, Index bound) {
  const Index b = terms.cols;
  MinimalBasis found = approximant_corner(system_of(terms, m, true), terms.rows / m, b);
  if (!stand_apart(IndexSpan(found.degrees).first(b), IndexSpan(found.degrees).last(m), bound)) return std::nullopt;
  return std::move(found.basis);
}

// The basis P for S itself has b / m times the degree. The columns of x^count / P are a basis for the problem above,
// with the last b as the recurrences, and column i has the degree of row i taken from `count`. Read from the top, they
// are the beginnings of power series.
std::optional<PolyMatrix> by_dual_basis(ConstView terms, Index m, Index bound) {
  const Index b = terms.cols;
  const Index count = terms.rows / m;
  const MinimalBasis dual = approximant_basis(system_of(terms, m, false), count, Indices(m + b, 0));
  Indices degrees = dual.degrees;
  for (Index& degree : degrees) degree = count - degree;
  if (!stand_apart(IndexSpan(degrees).last(b), IndexSpan(degrees).first(m), bound)) return std::nullopt;
  Indices lengths(degrees.end() - b, degrees.end());
  for (Index& length : lengths) ++length;
  const Stage rest(1, 1);
  const PolyMatrix units = select_rows(PolyMatrix::identity(*terms.field, m + b), index_range(m, b));
  const PolyMatrix series = divide_series(units, transposed(reversed(dual.basis, dual.basis.lengths())), lengths);
  return reversed(col_range(series, m, b), lengths);
}

}  // namespace

std::optional<PolyMatrix> shortest_recurrences(ConstView terms, Index m, Index bound) {
  return 2 * m > 3 * terms.cols ? by_dual_basis(terms, m, bound) : by_own_basis(terms, m, bound);
}

}  // namespace sage_krylov
