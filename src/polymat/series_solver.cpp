#include "polymat/series_solver.hpp"

#include <algorithm>

#include "polymat/partial_linearization.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/series.hpp"

namespace sage_krylov {
namespace {

// Moves residues on by the order of the component. The first product gives the last digit D before the new residue R'.
// The residue R just before that digit satisfies R = D P + X R' and has degree below t, so R' is the top half of -D P.
PolyMatrix advance(const PolyMatrix& residues, const PolyMatrix& component, const PolyMatrix& minus_p, Index t) {
  return product_slice(product_slice(residues, component, t, 2 * t), minus_p, t, 2 * t);
}

}  // namespace

PolyMatrix inverse_rows(const PolyMatrix& p, IndexSpan orders) {
  const Field& field = p.field();
  const Index t = std::max<Index>(1, p.length() - 1);
  const Index longest = largest(orders);
  const PolyMatrix minus_p = negated(p);
  const PolyMatrix identity = PolyMatrix::identity(field, p.rows());

  // The first step, which Storjohann calls HighOrderComp, computes the high-order components. components[i] has the
  // order 2^(i + 1). When it is computed, `far` is the residue of the identity after 2^(i + 1) - 2 digits.
  std::vector<PolyMatrix> components;
  components.push_back(inverse_series(p, std::clamp<Index>(longest, 1, 2 * t)));
  for (PolyMatrix far = copy_of(identity); (2 * t << components.size()) < longest;) {
    far = advance(far, components.back(), minus_p, t);
    components.push_back(product_slice(far, components.front(), 0, 2 * t));
  }

  // The second step, which he calls SeriesSol, finds a residue at every second digit of each row, by ever shorter jumps
  // from the residues that are known. Residue r belongs to the row owners[r], and starts at the degree starts[r].
  Indices owners = positions_above(orders, 0);
  Indices starts(owners.size());
  PolyMatrix residues = select_rows(identity, owners);
  for (Index level = std::ssize(components) - 1; level >= 0; --level) {
    const Indices needed = append_successors(owners, starts, 2 * t << level, orders);
    residues = stacked(residues, advance(select_rows(residues, needed), components[level], minus_p, t));
  }
  const PolyMatrix digits = product_slice(residues, components.front(), 0, 2 * t);
  PolyMatrix result(field, orders, p.cols());
  for (Index r = 0; r < digits.rows(); ++r) {
    const Index terms = std::min(digits.lengths()[r], orders[owners[r]] - starts[r]);
    add_terms(result, owners[r], starts[r], digits.row(r).row_range(0, terms));
  }
  result.trim();
  return result;
}

}  // namespace sage_krylov
