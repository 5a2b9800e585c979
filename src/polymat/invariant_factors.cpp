#include "polymat/invariant_factors.hpp"

#include "dense/entries.hpp"
#include "polymat/diagonal_smith.hpp"
#include "polymat/known_degrees.hpp"
#include "polymat/reduction.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// A basis of the rows.
PolyMatrix basis_of(PolyMatrix a) {
  const Indices shift(a.cols(), 0);
  return by_rows(form_by_reduction(std::move(a), shift, Form::popov, false).form);
}

bool is_diagonal(const PolyMatrix& lower) {
  for (Index i = 0; i < lower.rows(); ++i) {
    if (!is_zero(lower.row(i).col_range(0, i))) return false;
  }
  return true;
}

// In a Hermite form that is given by its columns, the last pivot is often by far the longest. The part of it that is
// coprime to the other pivots belongs to a summand of its own. This takes it out, which shortens the whole last column.
Polynomial split_off_coprime_part(PolyMatrix& columns, const Polynomials& pivots) {
  const Index last = columns.rows() - 1;
  Polynomial part = coprime_part(pivots.back(), product_of(columns.field(), std::span(pivots).first(last)));
  const Polynomial rest = pivots.back() / part;
  PolyMatrix column(columns.field(), Indices{rest.degree() + 1}, columns.cols());
  for (Index j = 0; j <= last; ++j) {
    const Polynomial entry = j < last ? columns.entry(last, j) % rest : rest;
    transpose(column.row(0).block(0, j, entry.degree() + 1, 1), entry.coefficients());
  }
  columns = stacked(select_rows(columns, index_range(0, last)), column);
  return part;
}

// Takes Hermite forms of the rows and of the columns in turn. The first entry then loses degree until it divides its
// row and its column, which clears both for good, and so on with the next. A pivot that is 1 is dropped at once. The
// number of rounds is at most the size plus the degree of the determinant, and is rarely above 3.
Polynomials equivalent_diagonal(PolyMatrix t) {
  for (Polynomials found;;) {
    const Polynomials diagonal = upper_hermite_diagonal(t);
    const Indices degrees = degrees_of(diagonal);
    const Indices nontrivial = positions_above(degrees, 0);
    Polynomials pivots;
    for (const Index i : nontrivial) pivots.push_back(diagonal[i]);
    PolyMatrix columns;
    if (pivots.size() > 1) columns = select_cols(select_rows(basis_with_degrees(t, degrees), nontrivial), nontrivial);
    if (is_diagonal(columns)) {
      found.insert(found.end(), pivots.begin(), pivots.end());
      return found;
    }
    found.push_back(split_off_coprime_part(columns, pivots));
    t = basis_of(std::move(columns));
  }
}

}  // namespace

Polynomials invariant_factors(const PolyMatrix& a) {
  const Phase phase("invariant factors");
  PolyMatrix t = basis_of(copy_of(a));
  if (t.rows() < t.cols()) t = basis_of(transposed(t));
  Polynomials factors(t.rows(), Polynomial::one(a.field()));
  Polynomials diagonal = equivalent_diagonal(std::move(t));
  std::erase_if(diagonal, [](const Polynomial& f) { return f.degree() == 0; });
  Polynomials chain = smith_form(diagonal).invariants;
  std::move(chain.begin(), chain.end(), factors.end() - std::ssize(chain));
  return factors;
}

}  // namespace sage_krylov
