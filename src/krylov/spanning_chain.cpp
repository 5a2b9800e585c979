#include "krylov/spanning_chain.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "krylov/cutoffs.hpp"
#include "polymat/product_slice.hpp"

namespace sage_krylov {

std::optional<SpanningChain> spanning_chain(const ChainForm& form, ConstView vector) {
  const Index n = vector.cols;
  Matrix dropped = dropped_coordinates(form, vector, 2 * n);
  Polynomial order = recurrence_polynomial(transposed(dropped.cols_from(dropped.cols - 1)));
  const bool by_last_coordinate = order.degree() == n;
  // What the polynomial leaves of another coordinate has a short recurrence, which is a further factor.
  for (Index missing = 0; (missing = n - order.degree()) > 0;) {
    if (missing > krylov_cutoffs.most_missing) return std::nullopt;
    const Matrix rest = Matrix::undefined(*vector.field, 2 * missing, dropped.cols);
    for (Index t = 0; t < rest.rows; ++t)
      multiply(rest.row(t), order.coefficients(), dropped.row_range(t, order.degree() + 1));
    Index col = rest.cols;
    for (Index t = 0; t < rest.rows; ++t) col = std::min(col, first_nonzero(rest.row(t)));
    if (col == rest.cols) return std::nullopt;
    order = order * recurrence_polynomial(transposed(rest.col_range(col, 1)));
  }
  dropped.rows = n;
  return SpanningChain{{{n}, Matrix(vector), std::move(dropped)}, std::move(order), by_last_coordinate};
}

// For a vector u, let s[t] be the last coordinate of u A^t. The sum of s[t] / x^(t + 1) is a fraction y / f, and the
// numerator for u A is x y modulo f. The numerator for v is coprime to f, since the recurrence for v is no shorter. The
// terms s[t] of all the unit vectors are the iterates of the last unit vector under the transpose of A.
Matrix generator_polynomials(const ChainForm& form, const Polynomial& f) {
  const Index n = f.degree();
  const Matrix last(f.field(), 1, n);
  set_entry(last, 0, n - 1, 1);
  Indices starts = offsets_of(form.lengths);
  starts.pop_back();
  const Indices length{n};
  const PolyMatrix terms(gather_cols(iterate(DualChainOperator(form), last, length), starts), length);
  const PolyMatrix denominator(transposed(f.coefficients()), Indices{n + 1});
  return transposed(expand(product_slice(denominator, reversed(terms, length), n, 2 * n), length));
}

}  // namespace sage_krylov
