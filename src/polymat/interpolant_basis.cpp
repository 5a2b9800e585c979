#include "polymat/interpolant_basis.hpp"

#include "dense/entries.hpp"
#include "polymat/relation_basis.hpp"

namespace sage_krylov {
namespace {

Polynomial with_roots(ConstView roots) {
  if (roots.cols <= 1) return Polynomial::from_relation(roots);
  return with_roots(roots.col_range(0, roots.cols / 2)) * with_roots(roots.cols_from(roots.cols / 2));
}

}  // namespace

// The interpolants are the relations modulo the diagonal matrix whose entries have the points as their roots.
CompactMatrix minimal_interpolant_basis(const PolyMatrix& f, ConstView points, IndexSpan counts, IndexSpan shift,
                                        Form form) {
  require_orders(counts, f.cols());
  if (points.rows != 1 || points.cols != sum(counts))
    throw std::invalid_argument("the points must be one row of length " + std::to_string(sum(counts)));
  Indices lengths(counts.begin(), counts.end());
  for (Index& length : lengths) ++length;
  PolyMatrix diagonal(f.field(), lengths, f.cols());
  for (Index j = 0, first = 0; j < f.cols(); first += counts[j++]) {
    const ConstView roots = points.col_range(first, counts[j]);
    if (j > 0 && equal(roots, points.col_range(first - counts[j - 1], counts[j - 1]))) {
      copy(diagonal.row(j).col_range(j, 1), diagonal.row(j - 1).col_range(j - 1, 1));
    } else {
      transpose(diagonal.row(j).col_range(j, 1), with_roots(roots).coefficients());
    }
  }
  return minimal_relation_basis(f, diagonal, shift, form);
}

}  // namespace sage_krylov
