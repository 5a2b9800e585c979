#include "polymat/polynomial.hpp"

#include <bit>
#include <cstring>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

using Operation = PolynomialLibrary::Operation;

Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) {
  poll();
  require_polynomial_memory(f.field(), static_cast<double>(f.degree() + g.degree()));
  return polynomial_library(f.field()).compute(operation, f, g);
}

Polynomial combined(const Polynomial& f, const Polynomial& g, void (*operation)(View, ConstView)) {
  const Matrix row = Matrix::undefined(f.field(), 1, std::max(f.degree(), g.degree()) + 1);
  f.copy_to(row);
  operation(row.col_range(0, g.degree() + 1), g.coefficients());
  return Polynomial(row);
}

}  // namespace

Polynomial::Polynomial(ConstView coefficients)
    : coefficients_(coefficients.col_range(0, last_nonzero(coefficients) + 1)) {}

Polynomial Polynomial::zero(const Field& field) { return Polynomial(Matrix(field, 1, 0)); }

Polynomial Polynomial::one(const Field& field) { return monomial(field, 0); }

Polynomial Polynomial::monomial(const Field& field, Index degree) {
  const Matrix row(field, 1, degree + 1);
  set_entry(row, 0, degree, 1);
  return Polynomial(row);
}

void Polynomial::copy_to(View row) const {
  copy(row.col_range(0, degree() + 1), coefficients());
  set_zero(row.cols_from(degree() + 1));
}

Polynomial Polynomial::from_relation(ConstView coefficients) {
  const Matrix row(*coefficients.field, 1, coefficients.cols + 1);
  subtract(row.col_range(0, coefficients.cols), coefficients);
  set_entry(row, 0, coefficients.cols, 1);
  return Polynomial(row);
}

Polynomial Polynomial::monic() const {
  Polynomial result(*this);
  if (degree() < 0) return result;
  const Matrix leading(coefficients().at(0, degree()));
  field().invert(leading);
  field().scale(result.coefficients_, leading);
  return result;
}

Indices degrees_of(const Polynomials& polynomials) {
  Indices degrees;
  for (const Polynomial& f : polynomials) degrees.push_back(f.degree());
  return degrees;
}

int compare(const Polynomial& f, const Polynomial& g) {
  if (f.degree() != g.degree()) return f.degree() < g.degree() ? -1 : 1;
  return std::memcmp(f.coefficients().data, g.coefficients().data, f.coefficients().stride);
}

Polynomial operator+(const Polynomial& f, const Polynomial& g) { return combined(f, g, add); }

Polynomial operator-(const Polynomial& f, const Polynomial& g) { return combined(f, g, subtract); }

// With a short factor, copying the other one to a library and back would take longer than the product. With two
// long ones, the methods for matrices are faster and can be interrupted.
Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  if (f.degree() > g.degree()) return g * f;
  if (f.degree() < 0) return f;
  if (f.degree() > polymat_cutoffs.long_factor)
    return product(PolyMatrix::of_entry(g), PolyMatrix::of_entry(f)).entry(0, 0);
  if (f.degree() > polymat_cutoffs.short_factor) return compute(Operation::product, f, g);
  const Matrix row(f.field(), 1, f.degree() + g.degree() + 1);
  for (Index t = 0; t <= f.degree(); ++t)
    multiply(row.col_range(t, g.degree() + 1), f.coefficients().at(0, t), g.coefficients(), Update::add);
  return Polynomial(row);
}

Polynomial product_of(const Field& field, std::span<const Polynomial> factors) {
  if (factors.size() <= 1) return factors.empty() ? Polynomial::one(field) : factors[0];
  return product_of(field, factors.first(factors.size() / 2)) * product_of(field, factors.subspan(factors.size() / 2));
}

Polynomial coprime_part(Polynomial f, const Polynomial& g) {
  for (Polynomial common = gcd(f, g); common.degree() > 0; common = gcd(f, common * common)) f = f / common;
  return f;
}

Polynomial power(const Polynomial& f, Index exponent) {
  if (exponent <= 1) return f;
  const Polynomial half = power(f, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * f;
}

Polynomial operator/(const Polynomial& f, const Polynomial& g) { return compute(Operation::quotient, f, g); }

// A long f is reduced from the top, piece by piece, since the libraries cannot be interrupted.
Polynomial operator%(const Polynomial& f, const Polynomial& g) {
  if (f.degree() < g.degree()) return f;
  const Index piece = std::max(2 * g.degree(), polymat_cutoffs.library_length / f.field().entry_words());
  if (f.degree() <= 2 * piece) return compute(Operation::remainder, f, g);
  const Matrix work(f.coefficients());
  Index end = work.cols;
  for (; end > 2 * piece; end -= piece) {
    const View top = work.col_range(end - piece - g.degree(), piece + g.degree());
    const Polynomial rest = compute(Operation::remainder, Polynomial(top), g);
    set_zero(top);
    copy(top.col_range(0, rest.degree() + 1), rest.coefficients());
  }
  return compute(Operation::remainder, Polynomial(work.col_range(0, end)), g);
}

Polynomial inverse_modulo(const Polynomial& f, const Polynomial& g) {
  return compute(Operation::inverse_modulo, f % g, g);
}

Polynomial gcd(const Polynomial& f, const Polynomial& g) { return compute(Operation::gcd, f, g); }

Polynomial recurrence_polynomial(ConstView terms) {
  if (is_zero(terms)) return Polynomial::one(*terms.field);
  poll();
  require_polynomial_memory(*terms.field, 2 * static_cast<double>(terms.cols));
  return polynomial_library(*terms.field).recurrence_polynomial(terms);
}

std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) {
  if (f.degree() == 0) return {};
  poll();
  require_polynomial_memory(f.field(), 4 * static_cast<double>(f.degree()));
  return polynomial_library(f.field()).squarefree_parts(f);
}

Index Exponent::bits() const {
  Index words = std::ssize(magnitude);
  while (words > 0 && magnitude[words - 1] == 0) --words;
  return words == 0 ? 0 : 64 * words - std::countl_zero(magnitude[words - 1]);
}

Polynomial power_of_x(const Exponent& k, const Polynomial& f) {
  const Field& field = f.field();
  if (f.degree() == 0) return Polynomial::zero(field);
  if (k.negative && k.bits() > 0 && is_zero(f.coefficients().at(0, 0))) {
    throw SingularMatrix("the matrix is singular, so it has no negative power");
  }
  const Phase phase("polynomial powering");
  require_polynomial_memory(field, 4 * static_cast<double>(f.degree()));
  return polynomial_library(field).prepare_modulus(f)->power(Polynomial::monomial(field, 1), k);
}

}  // namespace sage_krylov
