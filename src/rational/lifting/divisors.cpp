#include <algorithm>

#include "dense/entries.hpp"
#include "rational/cutoffs.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/divisors.hpp"

namespace sage_krylov {
namespace {

// The values are the coefficients of one polynomial after another.
std::optional<Image> divisors_modulo(const Field& field, const RationalMatrix& a, const Integer& denominator,
                                     const DivisorLifting::Method& method) {
  const std::optional<Matrix> m = image_of(a, field);
  if (!m) return std::nullopt;
  if (!denominator.is_one()) field.scale(*m, image_of(denominator, field));
  const Polynomials divisors = method(*m);
  const Indices degrees = degrees_of(divisors);
  Image image{degrees, Matrix(field, 1, sum(degrees) + std::ssize(degrees))};
  Index start = 0;
  for (const Polynomial& f : divisors) {
    f.copy_to(image.values.col_range(start, f.degree() + 1));
    start += f.degree() + 1;
  }
  return image;
}

}  // namespace

DivisorLifting::DivisorLifting(const RationalMatrix& a, Method method)
    : size_(a.rows()),
      norm_(a),
      lifting_(a, [&a, denominator = norm_.denominator, method = std::move(method)](const Field& field) {
        return divisors_modulo(field, a, denominator, method);
      }) {}

// Neither proof can hold before the primes exceed S to the degree of the first divisor.
void DivisorLifting::improve() {
  double bits = 0;
  if (!divisors_.empty()) {
    bits = std::max({rational_cutoffs.first_bits, 1.2 * lifting_.bits(), static_cast<double>(degrees()[0]) * norm_.bits});
    if (lifting_.bits() <= minor_bits()) bits = std::min(bits, minor_bits());
  }
  lifting_.reach(bits);
  const IntegerMatrix coefficients = lifting_.integers();
  divisors_.clear();
  const fmpz* next = coefficients.row(0);
  for (const Index degree : degrees()) {
    divisors_.emplace_back(std::span(next, degree + 1), Integer(1));
    next += degree + 1;
  }
}

RationalPolynomial DivisorLifting::divisor(Index i) const {
  RationalPolynomial f = rescaled(divisors_[i], norm_.denominator, Integer(1));
  fmpq_poly_make_monic(f.get(), f.get());
  return f;
}

bool DivisorLifting::proves_value(double vector_bits) const {
  return lifting_.bits() > value_bits(divisors_[0], norm_.bits) + vector_bits;
}

// If the product of the divisors has small coefficients, then it is the characteristic polynomial, whose coefficients
// are below (2 S)^n. So their roots are eigenvalues.
bool DivisorLifting::proves_minors(double row_bits) const {
  double product_bits = 1;
  for (const RationalPolynomial& f : divisors_) product_bits += f.degree() > 0 ? value_bits(f, norm_.bits) : 0;
  return lifting_.bits() > std::max(minor_bits() + row_bits, product_bits);
}

}  // namespace sage_krylov
