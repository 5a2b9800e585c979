#include "polymat/modulus.hpp"

#include <cmath>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/adapters/library.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

Modulus::Modulus(Polynomial f) : f_(std::move(f)) {
  if (f_.degree() < 1) throw std::invalid_argument("a modulus must not be constant");
  require_polynomial_memory(f_.field(), 4 * static_cast<double>(f_.degree()));
  product_ = polynomial_library(f_.field()).prepare_modulus(f_);
}

Polynomial Modulus::multiply(const Polynomial& g, const Polynomial& h) const {
  if (g.degree() + h.degree() < f_.degree()) return g * h;
  poll();
  return product_->multiply(g, h);
}

Polynomial Modulus::power(const Polynomial& g, const Exponent& k) const {
  if (!k.negative) return product_->power(g, k);
  if (gcd(g, f_).degree() > 0) throw SingularMatrix("the residue has no inverse");
  return g == Polynomial::monomial(g.field(), 1) ? product_->power(g, k)
                                                 : product_->power(inverse_modulo(g, f_), {k.magnitude});
}

Substitution::Substitution(const Modulus& modulus, const Polynomial& h, Index terms)
    : modulus_(modulus),
      powers_(h.field(), 1 + static_cast<Index>(std::sqrt(static_cast<double>(terms))), modulus.polynomial().degree()),
      next_(Polynomial::one(h.field())) {
  for (Index t = 0; t < powers_.rows; ++t) {
    next_.copy_to(powers_.row(t));
    next_ = modulus.multiply(next_, h);
  }
}

// One product of matrices substitutes h into all the pieces of g, and Horner's rule joins them.
Polynomial Substitution::operator()(const Polynomial& g) const {
  const Index piece = powers_.rows;
  const Matrix pieces(g.field(), ceil_div(g.degree() + 1, piece), piece);
  for (Index i = 0; i < pieces.rows; ++i) {
    const Index count = std::min(piece, g.degree() + 1 - i * piece);
    copy(pieces.block(i, 0, 1, count), g.coefficients().col_range(i * piece, count));
  }
  const Matrix values = product(pieces, powers_);
  Polynomial result = Polynomial::zero(g.field());
  for (Index i = values.rows - 1; i >= 0; --i) result = modulus_.multiply(result, next_) + Polynomial(values.row(i));
  return result;
}

void multiply_by_x(View images, ConstView residues, const Polynomial& f) {
  const Index d = f.degree();
  poll();
  set_zero(images.col_range(0, 1));
  copy(images.cols_from(1), residues.col_range(0, d - 1));
  f.field().subtract_outer(images, residues.col_range(d - 1, 1), f.coefficients().col_range(0, d));
}

void shifted_residues(View rows, const Polynomial& g, const Polynomial& f) {
  g.copy_to(rows.row(0));
  for (Index t = 1; t < rows.rows; ++t) multiply_by_x(rows.row(t), rows.row(t - 1), f);
}

Polynomial chinese_remainder(std::span<const Polynomial> remainders, std::span<const Polynomial> moduli) {
  if (moduli.size() == 1) return remainders[0] % moduli[0];
  const std::size_t half = moduli.size() / 2;
  const Polynomial first = chinese_remainder(remainders.first(half), moduli.first(half));
  const Polynomial second = chinese_remainder(remainders.subspan(half), moduli.subspan(half));
  const Polynomial f = product_of(first.field(), moduli.first(half));
  const Polynomial g = product_of(first.field(), moduli.subspan(half));
  return g.degree() == 0 ? first : first + (second - first) * inverse_modulo(f, g) % g * f;
}

}  // namespace sage_krylov
