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

// Euclid's algorithm in O(n^2) operations. Each of the two rows belongs to a polynomial g. It has the coefficients of
// g, and what g leaves of the terms: place t holds the sum of g[j] terms[t + j], as far as the terms reach. The first
// place that is not zero is cancelled by a multiple of the other row, which is moved as if by a power of x.
Polynomial recurrence_by_rows(ConstView terms) {
  const Field& field = *terms.field;
  const Index n = terms.cols / 2;
  struct Row {
    Matrix g, rest;
    Index degree, first;  // of g, and the first place of the rest that is not zero
  };
  // At first, the older row is a unit at the place -1, which is stored as place 0.
  Row older{Matrix(field, 1, n + 1), Matrix(field, 1, 2 * n + 1), -1, 0};
  Row newer{Matrix(field, 1, n + 1), Matrix(field, 1, 2 * n + 1), 0, 0};
  set_entry(older.rest, 0, 0, 1);
  set_entry(newer.g, 0, 0, 1);
  copy(newer.rest.cols_from(1), terms.col_range(0, 2 * n));
  const Matrix scalars(field, 1, 2);
  for (;; std::swap(older, newer)) {
    poll();
    // The next polynomial would have the degree newer.first, and none above n is needed.
    newer.first = newer.degree + 1 + first_nonzero(newer.rest.col_range(newer.degree + 1, n - newer.degree));
    if (newer.first > n) return Polynomial(newer.g).monic();
    copy(scalars.at(0, 0), newer.rest.at(0, newer.first));
    field.invert(scalars.at(0, 0));
    for (Index t = older.first; t <= newer.first; ++t) {
      copy(scalars.at(0, 1), older.rest.at(0, t));
      field.scale(scalars.at(0, 1), scalars.at(0, 0));
      const Index shift = newer.first - t;
      const Index places = 2 * n + 1 - newer.first - t;
      field.subtract_outer(older.rest.col_range(t, places), scalars.at(0, 1),
                           newer.rest.col_range(newer.first, places));
      field.subtract_outer(older.g.col_range(shift, newer.degree + 1), scalars.at(0, 1),
                           newer.g.col_range(0, newer.degree + 1));
    }
    older.degree = newer.first;
  }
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
  const Field& field = *terms.field;
  const Index n = terms.cols / 2;
  const PolynomialLibrary& library = polynomial_library(field);
  if (4 * static_cast<double>(n) * field.product_cycles(1, 1, n) <
      polymat_cutoffs.recurrence_squarings * library.squaring_cycles(field, n))
    return recurrence_by_rows(terms);
  poll();
  require_polynomial_memory(field, 2 * static_cast<double>(terms.cols));
  return library.recurrence_polynomial(terms);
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
