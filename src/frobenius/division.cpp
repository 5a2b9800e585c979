#include "frobenius/division.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Divides each column of `terms`, a polynomial with its constant term on top, by the monic f. The quotients end up
// below the first deg f rows, and the remainders in them.
void divide_columns(View terms, const Polynomial& f) {
  const Index d = f.degree();
  const Matrix low = transposed(f.coefficients().col_range(0, d));
  for (Index t = terms.rows - 1; t >= d; --t) {
    if (t % 64 == 0) poll();
    f.field().subtract_outer(terms.row_range(t - d, d), low, terms.row(t));
  }
}

}  // namespace

// The coefficients of all the h_i of one tail stand one after another, and are divided by f as one long polynomial.
// Every h_i is a multiple of f if and only if the first deg f places of every chain are zero afterwards. Neighbouring
// chains with the same f are divided together.
std::optional<Matrix> generators_by_division(const ChainForm& form) {
  const Indices starts = offsets_of(form.lengths);
  Matrix generators(*form.tails.field, form.tails.rows, form.tails.cols);
  // The last chains come first, because over a small field they are the most likely to leave a remainder.
  for (Index end = form.tails.rows, first = 0; end > 0; end = first) {
    const Polynomial f = form.order(end - 1, starts);
    const Index d = f.degree();
    for (first = end - 1; first > 0 && form.lengths[first - 1] == d && form.order(first - 1, starts) == f;) --first;

    const Matrix tails(form.tails.block(first, 0, end - first, starts[end]));
    for (Index j = first; j < end; ++j) set_zero(tails.block(j - first, starts[j], 1, d));
    const Matrix terms = transposed(tails);
    divide_columns(terms, f);
    for (Index i = 0; i < end; ++i) {
      if (!is_zero(terms.row_range(starts[i], std::min(d, form.lengths[i])))) return std::nullopt;
    }
    subtract(generators.block(first, 0, end - first, terms.rows - d), transposed(terms.rows_from(d)));
    for (Index j = first; j < end; ++j) set_entry(generators, j, starts[j], 1);
  }
  return generators;
}

}  // namespace sage_krylov
