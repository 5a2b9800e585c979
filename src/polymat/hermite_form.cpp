#include "polymat/hermite_form.hpp"

#include "polymat/known_degrees.hpp"
#include "polymat/pivot_block.hpp"
#include "polymat/reduction.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

RowForm hermite_form(const PolyMatrix& a, bool with_transformation) {
  const Phase phase("Hermite form");
  // The form is the Popov form for this shift. A matrix in echelon form is reduced for it, and only needs normalising.
  Indices shift = index_range(0, a.cols());
  const Index step = minor_degree_bound(a) + 1;
  for (Index& value : shift) value = (a.cols() - value) * step;
  if (is_reduced(a, shift)) return form_by_reduction(copy_of(a), shift, Form::popov, with_transformation);
  return form_by_block(a, index_range(0, a.cols()), with_transformation, [](const PolyMatrix& m, IndexSpan /*cols*/) {
    return basis_with_degrees(m, degrees_of(upper_hermite_diagonal(m)));
  });
}

}  // namespace sage_krylov
