#include "polymat/normal_forms.hpp"

namespace sage_krylov {

PolyMatrix by_rows(CompactMatrix a) { return a.is_transposed ? transposed(a.stored) : std::move(a.stored); }

PolyMatrix by_columns(CompactMatrix a) { return by_rows({std::move(a.stored), !a.is_transposed}); }

CompactMatrix col_range(const CompactMatrix& a, Index first, Index count) {
  if (a.is_transposed) return {select_rows(a.stored, index_range(first, count)), true};
  return {col_range(a.stored, first, count)};
}

}  // namespace sage_krylov
