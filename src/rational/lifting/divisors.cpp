#include <algorithm>
#include <cmath>

#include "rational/cutoffs.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/divisors.hpp"

namespace sage_krylov {
namespace {

Question with_denominator(Question question, const Integer& denominator) {
  question.matrices.push_back(as_matrix(denominator));
  return question;
}

// Bounds the binary logarithm of the roots of a monic f over the integers, by Fujiwara's inequality.
double root_bits(const RationalPolynomial& f) {
  double bits = 0;
  for (Index t = 0; t < f.degree(); ++t)
    bits = std::max(bits, 1 + log_bound(f.numerator(t)) / static_cast<double>(f.degree() - t));
  return bits;
}

}  // namespace

DivisorLifting::DivisorLifting(const RationalMatrix& a, Question question)
    : norm_(a), lifting_(a, with_denominator(std::move(question), norm_.denominator)) {}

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
