#include "polymat/known_degrees.hpp"

#include <algorithm>

#include "polymat/division.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/partial_linearization.hpp"
#include "polymat/product.hpp"
#include "polymat/reduction.hpp"
#include "polymat/relation_basis.hpp"

namespace sage_krylov {

// Each column of the form is cut into pieces of t terms, where t is near their mean degree. Piece k of column j
// multiplies the unit vector number j times x^(k t), which is replaced by its remainder modulo M. The rows of the form
// are then relations among those remainders, and have degrees up to t. The long columns of M are cut likewise.
PolyMatrix basis_with_degrees(const PolyMatrix& popov, IndexSpan degrees) {
  PolyMatrix popov_columns = transposed(popov);
  if (std::ranges::equal(row_degrees(popov_columns), degrees)) return popov_columns;
  const Index n = popov.rows();
  const PolyMatrix m = transposed(partial_linearization(popov_columns));
  const Index t = std::max<Index>(1, m.length() - 1);
  const PolyMatrix identity = PolyMatrix::identity(m.field(), m.rows());
  Indices owners = index_range(0, n);
  Indices starts(n, 0);
  PolyMatrix remainders = reduced_remainder(select_rows(identity, owners), m);
  PolyMatrix jump;  // x^distance times the identity, modulo M
  for (Index distance = t; distance < largest(degrees); distance *= 2) {
    jump = reduced_remainder(distance == t ? reversed(identity, Indices(m.rows(), t + 1)) : product(jump, jump), m);
    const Indices needed = append_successors(owners, starts, distance, degrees);
    remainders = stacked(remainders, reduced_remainder(product(select_rows(remainders, needed), jump), m));
  }

  Indices shift;
  Indices last_pieces(n);
  for (Index r = 0; r < remainders.rows(); ++r) {
    shift.push_back(-std::min(t, degrees[owners[r]] - starts[r]));
    last_pieces[owners[r]] = r;
  }
  const RowForm relations = form_by_reduction(reduced_relations(remainders, m, shift), shift, Form::popov, false);
  const PolyMatrix pieces = transposed(select_rows(relations.form.stored, last_pieces));
  Indices lengths(degrees.begin(), degrees.end());
  for (Index& length : lengths) ++length;
  PolyMatrix columns(m.field(), lengths, n);
  for (Index r = 0; r < pieces.rows(); ++r) add_terms(columns, owners[r], starts[r], pieces.row(r));
  return columns;
}

Polynomials upper_hermite_diagonal(const PolyMatrix& m) {
  Polynomials diagonal = hermite_diagonal(select_cols(m, decreasing_order(index_range(0, m.cols()))));
  std::ranges::reverse(diagonal);
  return diagonal;
}

}  // namespace sage_krylov
