#include "krylov/chain_lift.hpp"

#include "krylov/cutoffs.hpp"
#include "polymat/cutoffs.hpp"

namespace sage_krylov {

// Few points would need short pieces, and very many are evaluated faster by a Fourier transform.
ChainLift chain_lift_for(const LiftShape& shape) {
  if (shape.field.has_elements(2 * shape.d + 1) && shape.d <= polymat_cutoffs.evaluation_length)
    return {lift_by_values, "return to the original basis by values", value_lift_cycles(shape)};
  return {lift_by_series, "return to the original basis by series",
          costs::series_lift_factor * series_lift_cycles(shape)};
}

}  // namespace sage_krylov
