#include "polymat/known_degrees.hpp"

#include <algorithm>

#include "polymat/division.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/product.hpp"
#include "polymat/reduction.hpp"
#include "polymat/relation_basis.hpp"

namespace sage_krylov {

// Each column is cut into pieces of t terms, where t is the degree of M. Piece k of column j multiplies the unit vector
// number j times x^(k t), which is replaced by its remainder modulo M. The rows of the form are then relations among
// those remainders, and have degrees up to t.
PolyMatrix basis_with_degrees(const PolyMatrix& m, IndexSpan degrees) {
  const Index n = m.rows();
  const Index t = std::max<Index>(1, m.length() - 1);
  const PolyMatrix identity = PolyMatrix::identity(m.field(), n);
  Indices owners = index_range(0, n);
  Indices starts(n, 0);
  PolyMatrix remainders = reduced_remainder(identity, m);
  PolyMatrix jump;  // x^distance times the identity, modulo M
  for (Index distance = t; distance < largest(degrees); distance *= 2) {
    jump = reduced_remainder(distance == t ? reversed(identity, Indices(n, t + 1)) : product(jump, jump), m);
    Indices needed;
    for (Index r = 0; r < remainders.rows(); ++r) {
      if (starts[r] + distance >= degrees[owners[r]]) continue;
      needed.push_back(r);
      owners.push_back(owners[r]);
      starts.push_back(starts[r] + distance);
    }
    remainders = stacked(remainders, reduced_remainder(product(select_rows(remainders, needed), jump), m));
  }

  Indices shift;
  Indices last_pieces(n);
  for (Index r = 0; r < remainders.rows(); ++r) {
    shift.push_back(-std::min(t, degrees[owners[r]] - starts[r]));
    last_pieces[owners[r]] = r;
  }
  Reduction relations(reduced_relations(remainders, m, shift), false);
  relations.bring_to(Form::popov, shift);
  const PolyMatrix pieces = transposed(select_rows(relations.rows(), last_pieces));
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
