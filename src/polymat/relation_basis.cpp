#include "polymat/relation_basis.hpp"

#include "dense/echelon.hpp"
#include "polymat/division.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/popov_form.hpp"
#include "polymat/product.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

// The null space of M on top of F consists of the rows (q, p) in which p is a relation. Since q has a lower degree than
// p, it does not matter to the s-degree if it has the least shift. In the constant columns of M, the remainders F are
// zero. So those columns only restrict q, and are eliminated beforehand.
PolyMatrix reduced_relations(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift) {
  const Indices cols = positions_above(column_lengths(m), 1);
  if (std::ssize(cols) < m.cols()) {
    const Matrix allowed = left_kernel(gather_cols(m.coefficient(0), other_positions(cols, m.cols())));
    return reduced_relations(select_cols(f, cols), product(PolyMatrix::constant(allowed), select_cols(m, cols)), shift);
  }
  Indices extended(m.rows(), shift.empty() ? 0 : std::ranges::min(shift));
  extended.insert(extended.end(), shift.begin(), shift.end());
  return col_range(kernel_basis(stacked(m, f), extended).basis, m.rows(), f.rows());
}

CompactMatrix minimal_relation_basis(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift, Form form) {
  require_square(m);
  require_same_cols(f, m);
  if (!is_column_reduced(m)) {
    const PolyMatrix popov = by_rows(popov_form(m, Indices(m.cols(), 0), Form::popov, false).form);
    if (popov.rows() < m.rows()) throw SingularMatrix("the modulus of the relations must be nonsingular");
    return minimal_relation_basis(f, popov, shift, form);
  }
  const Phase phase("relation basis");
  const Indices first = narrow_or_zero(shift, f.rows(), minor_degree_bound(m));
  return popov_form(reduced_relations(reduced_remainder(f, m), m, first), shift, form, false).form;
}

}  // namespace sage_krylov
