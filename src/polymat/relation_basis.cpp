#include "polymat/relation_basis.hpp"

#include "polymat/division.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/popov_form.hpp"
#include "polymat/shift.hpp"

namespace sage_krylov {

// The null space of M on top of F consists of the rows (q, p) in which p is a relation. If M is column reduced and F is
// a remainder, then q has a lower degree than p. So with the least shift on the columns of q, all pivots lie in p.
CompactMatrix minimal_relation_basis(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift, Form form) {
  require_square(m);
  require_same_cols(f, m);
  Indices extended(m.rows(), 0);
  if (!is_column_reduced(m)) {
    const PolyMatrix popov = by_rows(popov_form(m, extended, Form::popov, false).form);
    if (popov.rows() < m.rows()) throw SingularMatrix("the modulus of the relations must be nonsingular");
    return minimal_relation_basis(f, popov, shift, form);
  }
  for (const Index value : bounded_shift(shift, f.rows(), minor_degree_bound(m))) extended.push_back(value);
  return col_range(minimal_kernel_basis(stacked(m, reduced_remainder(f, m)), extended, form), m.rows(), f.rows());
}

}  // namespace sage_krylov
