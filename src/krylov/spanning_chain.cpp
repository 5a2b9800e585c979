#include "krylov/spanning_chain.hpp"

#include "dense/entries.hpp"
#include "polymat/product_slice.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

std::optional<SpanningChain> spanning_chain(const Operator& a, ConstView vector) {
  const Index n = a.size;
  Matrix iterates = Matrix::undefined(a.field, n, n);
  const Matrix later = Matrix::undefined(a.field, 2, n);
  const Matrix terms = Matrix::undefined(a.field, 1, 2 * n);
  const auto place = [&](Index t) { return t < n ? iterates.row(t) : later.row(t % 2); };
  copy(place(0), vector);
  for (Index t = 0; t < 2 * n; ++t) {
    report_progress(t, 2 * n);
    if (t > 0) a.apply(place(t), place(t - 1));
    copy(terms.at(0, t), place(t).at(0, n - 1));
  }
  Polynomial order = recurrence_polynomial(terms);
  if (order.degree() < n) return std::nullopt;
  return SpanningChain{std::move(iterates), std::move(order)};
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
