#include "frobenius/coprime_part.hpp"

#include "dense/product.hpp"
#include "frobenius/cutoffs.hpp"

namespace sage_krylov {
namespace {

View leading(View row, const Polynomial& f) { return row.col_range(0, f.degree() + 1); }

}  // namespace

CoprimePart::CoprimePart(const ChainForm& form) : form_(form), a_(Polynomial::one(*form.tails.field)), c_(a_) {
  const Index m = form.tails.rows;
  if (m < 2 || m > frobenius_cutoffs.coprime_part_chains || 2 * form.lengths[0] <= form.tails.cols) return;
  const Indices starts = offsets_of(form.lengths);
  Polynomial others = a_;
  for (Index j = 1; j < m; ++j) others = others * form.order(j, starts);
  a_ = coprime_part(form.order(0, starts), others);
  c_ = form.order(0, starts) / a_;
}

ChainForm CoprimePart::quotient() const {
  const Index m = form_.tails.rows;
  const Index first = form_.lengths[0];
  const Matrix tails(a_.field(), m, form_.tails.cols - a_.degree());
  copy(tails.cols_from(c_.degree()), form_.tails.cols_from(first));
  subtract(tails.block(0, 0, 1, c_.degree()), c_.coefficients().col_range(0, c_.degree()));
  for (Index j = 1; j < m; ++j) {
    const Polynomial term = Polynomial(form_.tails.block(j, 0, 1, first)) % c_;
    copy(leading(tails.row(j), term), term.coefficients());
  }
  Indices lengths = form_.lengths;
  lengths[0] = c_.degree();
  std::erase(lengths, 0);
  Matrix kept(tails.rows_from(m - std::ssize(lengths)));
  return {std::move(lengths), std::move(kept)};
}

// Let v have the minimal polynomial s in the quotient. In the whole space, v s(A) is then g (c r)(A) for some
// polynomial r. So v - g (c r / s)(A) has the minimal polynomial s in the whole space, where r / s is computed modulo
// a.
Matrix CoprimePart::lift(const CyclicSum& sum) const {
  const Index first = form_.lengths[0];
  const Index count = sum.generators.rows;
  Matrix lifted(a_.field(), count + 1, form_.tails.cols);
  copy(lifted.block(0, 0, count, c_.degree()), sum.generators.col_range(0, c_.degree()));
  copy(lifted.row_range(0, count).cols_from(first), sum.generators.cols_from(c_.degree()));
  Indices counts = degrees_of(sum.orders);
  for (Index& iterates : counts) ++iterates;
  const Matrix chains = iterate(ChainOperator(form_), lifted.row_range(0, count), counts);
  for (Index k = 0, start = 0; k < count; start += counts[k++]) {
    const Polynomial& s = sum.orders[k];
    const Polynomial r = Polynomial(product(s.coefficients(), chains.block(start, 0, counts[k], first))) / c_;
    const Polynomial correction = r * inverse_modulo(s, a_) % a_ * c_;
    subtract(leading(lifted.row(k), correction), correction.coefficients());
  }
  copy(leading(lifted.row(count), c_), c_.coefficients());
  return lifted;
}

void CoprimePart::complete(CyclicSum& sum, bool with_generators) const {
  if (with_generators) sum.generators = lift(sum);
  sum.orders.push_back(a_);
  sum.keeps_chains = false;
}

}  // namespace sage_krylov
