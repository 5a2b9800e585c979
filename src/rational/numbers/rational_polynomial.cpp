#include <algorithm>
#include <cmath>

#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

#include <flint/fmpq.h>

namespace sage_krylov {
namespace {

// Lets FLINT compute with f and g, where the coefficients of the result are expected to have that many bits.
template <class Operation>
RationalPolynomial computed(Operation operation, const RationalPolynomial& f, const RationalPolynomial& g,
                            double bits) {
  constexpr double copies = 8;  // FLINT packs each polynomial into one integer, and transforms that
  poll();
  const auto length = static_cast<double>(f.degree() + g.degree() + 2);
  require_integer_memory(copies * length, bits);
  require_integer_memory(1, length * bits);
  RationalPolynomial result;
  operation(result.get(), f.get(), g.get());
  return result;
}

template <class Operation>
RationalPolynomial divided(Operation operation, const RationalPolynomial& f, const RationalPolynomial& g) {
  if (g.degree() < 0) throw std::invalid_argument("the divisor is zero");
  return computed(operation, f, g, f.bits() + g.bits());
}

}  // namespace

RationalPolynomial::RationalPolynomial(std::span<const fmpz> numerators, const Integer& denominator)
    : RationalPolynomial() {
  fmpq_poly_fit_length(&value_, std::ssize(numerators));
  _fmpz_vec_set(value_.coeffs, numerators.data(), std::ssize(numerators));
  _fmpq_poly_set_length(&value_, std::ssize(numerators));
  fmpz_set(value_.den, denominator);
  fmpq_poly_canonicalise(&value_);
}

RationalPolynomial::RationalPolynomial(const RationalMatrix& row)
    : RationalPolynomial(std::span(row.numerators.row(0), row.cols()), row.denominators.at(0)) {}

RationalPolynomial RationalPolynomial::monomial(Index degree) {
  RationalPolynomial result;
  fmpq_poly_set_coeff_si(result.get(), degree, 1);
  return result;
}

double RationalPolynomial::bits() const {
  return static_cast<double>(std::abs(_fmpz_vec_max_bits(value_.coeffs, value_.length))) + log_bound(value_.den);
}

void RationalPolynomial::copy_to(RationalMatrix& a, Index i) const {
  _fmpz_vec_set(a.numerators.row(i), value_.coeffs, value_.length);
  a.denominators[i] = denominator();
}

RationalMatrix RationalPolynomial::coefficients() const {
  RationalMatrix row(1, value_.length);
  copy_to(row, 0);
  return row;
}

Indices degrees_of(const RationalPolynomials& polynomials) {
  Indices degrees;
  for (const RationalPolynomial& f : polynomials) degrees.push_back(f.degree());
  return degrees;
}

bool operator==(const RationalPolynomial& f, const RationalPolynomial& g) {
  return fmpq_poly_equal(f.get(), g.get()) != 0;
}

RationalPolynomial operator+(const RationalPolynomial& f, const RationalPolynomial& g) {
  return computed(fmpq_poly_add, f, g, std::max(f.bits(), g.bits()));
}

RationalPolynomial operator-(const RationalPolynomial& f, const RationalPolynomial& g) {
  return computed(fmpq_poly_sub, f, g, std::max(f.bits(), g.bits()));
}

RationalPolynomial operator*(const RationalPolynomial& f, const RationalPolynomial& g) {
  return computed(fmpq_poly_mul, f, g, f.bits() + g.bits());
}

RationalPolynomial operator/(const RationalPolynomial& f, const RationalPolynomial& g) {
  return divided(fmpq_poly_div, f, g);
}

RationalPolynomial operator%(const RationalPolynomial& f, const RationalPolynomial& g) {
  return divided(fmpq_poly_rem, f, g);
}

RationalPolynomial gcd(const RationalPolynomial& f, const RationalPolynomial& g) {
  return computed(fmpq_poly_gcd, f, g, std::max(f.bits(), g.bits()));
}

RationalPolynomial derivative(const RationalPolynomial& f) {
  RationalPolynomial result;
  fmpq_poly_derivative(result.get(), f.get());
  return result;
}

RationalPolynomial product_of(std::span<const RationalPolynomial> factors) {
  if (factors.size() <= 1) return factors.empty() ? RationalPolynomial::monomial(0) : factors[0];
  return product_of(factors.first(factors.size() / 2)) * product_of(factors.subspan(factors.size() / 2));
}

RationalPolynomial rescaled(const RationalPolynomial& f, const Integer& top, const Integer& bottom) {
  if (top == bottom) return f;
  const auto length = static_cast<double>(f.degree() + 1);
  require_integer_memory(length, f.bits() + length * (log_bound(top) + log_bound(bottom)));
  const fmpq factor{*static_cast<const fmpz*>(top), *static_cast<const fmpz*>(bottom)};  // it borrows both
  RationalPolynomial result;
  fmpq_poly_rescale(result.get(), f.get(), &factor);
  return result;
}

RationalPolynomial with_roots_divided(const RationalPolynomial& f, const Integer& d) {
  RationalPolynomial result = rescaled(f, d, Integer(1));
  fmpq_poly_make_monic(result.get(), result.get());
  return result;
}

RationalPolynomial inverse_modulo(const RationalPolynomial& f, const RationalPolynomial& g) {
  if (gcd(f, g).degree() != 0) throw SingularMatrix("the residue has no inverse");
  const auto cofactor = [](fmpq_poly_struct* result, const fmpq_poly_struct* a, const fmpq_poly_struct* b) {
    fmpq_poly_xgcd(RationalPolynomial().get(), result, RationalPolynomial().get(), a, b);
  };
  const double bits = static_cast<double>(g.degree()) * f.bits() + static_cast<double>(f.degree()) * g.bits();
  return computed(cofactor, f, g, bits);
}

double value_bits(const RationalPolynomial& f, double norm_bits) {
  double most = 0;
  for (Index t = 0; t <= f.degree(); ++t) {
    if (fmpz_is_zero(f.numerator(t)) == 0)
      most = std::max(most, log_bound(f.numerator(t)) + static_cast<double>(t) * norm_bits);
  }
  return most + std::log2(static_cast<double>(f.degree() + 2));
}

}  // namespace sage_krylov
