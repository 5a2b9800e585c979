#include <algorithm>
#include <cmath>

#include "dense/entries.hpp"
#include "rational/cutoffs.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/divisors.hpp"

namespace sage_krylov {
namespace {

// The values are the coefficients of one polynomial after another.
Image divisors_modulo(ConstView a, const Integer& denominator, const DivisorLifting::Method& method) {
  const Field& field = *a.field;
  const Matrix m(a);
  if (!denominator.is_one()) field.scale(m, image_of(denominator, field));
  const Polynomials divisors = method(m);
  const Indices degrees = degrees_of(divisors);
  Image image{degrees, Matrix(field, 1, sum(degrees) + std::ssize(degrees))};
  Index start = 0;
  for (const Polynomial& f : divisors) {
    f.copy_to(image.values.col_range(start, f.degree() + 1));
    start += f.degree() + 1;
  }
  return image;
}

// Bounds the binary logarithm of the roots of a monic f over the integers, by Fujiwara's inequality.
double root_bits(const RationalPolynomial& f) {
  double bits = 0;
  for (Index t = 0; t < f.degree(); ++t)
    bits = std::max(bits, 1 + log_bound(f.numerator(t)) / static_cast<double>(f.degree() - t));
  return bits;
}

}  // namespace

DivisorLifting::DivisorLifting(const RationalMatrix& a, Method method)
    : norm_(a), lifting_(a, [denominator = norm_.denominator, method = std::move(method)](ConstView image) {
        return divisors_modulo(image, denominator, method);
      }) {}

void DivisorLifting::improve() {
  double bits = 0;
  if (!divisors_.empty()) {
    // Neither proof can hold with fewer bits than this.
    const double least = std::min(static_cast<double>(degrees()[0]) * norm_.bits, minor_bits(0));
    bits = std::max({rational_cutoffs.first_bits, 1.15 * lifting_.bits(), least});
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

bool DivisorLifting::proves_value(double vector_bits) const {
  return lifting_.bits() > value_bits(divisors_[0], norm_.bits) + vector_bits;
}

double DivisorLifting::minor_bits(double root_bits) const {
  double bits = 1;
  for (const double row : norm_.row_bits)
    bits += std::max(row, root_bits) + std::log2(3 + 3 * std::exp2(-std::abs(row - root_bits)));
  return bits;
}

// The characteristic polynomial is a minor too. It equals the product of the divisors if both are below half the
// product of the primes.
bool DivisorLifting::proves_minors(double row_bits) const {
  double product_bits = 1;
  double roots = 0;
  for (const RationalPolynomial& f : divisors_) {
    if (f.degree() > 0) product_bits += value_bits(f, 0);
    if (&f != divisors_.data()) roots = std::max(roots, root_bits(f));
  }
  return lifting_.bits() > std::max(minor_bits(roots) + row_bits, product_bits);
}

}  // namespace sage_krylov
