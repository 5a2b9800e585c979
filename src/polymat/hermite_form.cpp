#include "polymat/hermite_form.hpp"

#include "polymat/known_degrees.hpp"
#include "polymat/pivot_block.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

RowForm hermite_form(const PolyMatrix& a, bool with_transformation) {
  const Phase phase("Hermite form");
  return form_by_block(a, index_range(0, a.cols()), with_transformation, [](const PolyMatrix& m, IndexSpan /*cols*/) {
    return basis_with_degrees(m, degrees_of(upper_hermite_diagonal(m)));
  });
}

}  // namespace sage_krylov
