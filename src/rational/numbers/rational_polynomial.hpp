// FLINT's polynomials with rational coefficients, as values that free themselves.
#pragma once

#include "rational/numbers/rational_matrix.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/fmpq_poly.h>

namespace sage_krylov {

class RationalPolynomial {
 public:
  RationalPolynomial() { fmpq_poly_init(&value_); }
  // The coefficients are the numerators divided by the denominator, the constant one first.
  RationalPolynomial(std::span<const fmpz> numerators, const Integer& denominator);
  // The coefficients are the first row.
  explicit RationalPolynomial(const RationalMatrix& row);
  static RationalPolynomial monomial(Index degree);
  RationalPolynomial(const RationalPolynomial& other) : RationalPolynomial() { fmpq_poly_set(&value_, other.get()); }
  RationalPolynomial(RationalPolynomial&& other) noexcept : RationalPolynomial() { std::swap(value_, other.value_); }
  RationalPolynomial& operator=(RationalPolynomial other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~RationalPolynomial() { fmpq_poly_clear(&value_); }

  [[nodiscard]] fmpq_poly_struct* get() { return &value_; }
  [[nodiscard]] const fmpq_poly_struct* get() const { return &value_; }

  // The zero polynomial has degree -1.
  [[nodiscard]] Index degree() const { return value_.length - 1; }
  // The coefficients are these numerators over their least common denominator.
  [[nodiscard]] const fmpz* numerator(Index t) const { return value_.coeffs + t; }
  [[nodiscard]] Integer denominator() const { return Integer::copy_of(value_.den); }
  // The bits of the largest numerator and of the denominator together.
  [[nodiscard]] double bits() const;
  // Writes the coefficients into row i, which must be zero and have room for them.
  void copy_to(RationalMatrix& a, Index i) const;
  [[nodiscard]] RationalMatrix coefficients() const;

 private:
  fmpq_poly_struct value_{};
};

using RationalPolynomials = std::vector<RationalPolynomial>;

Indices degrees_of(const RationalPolynomials& polynomials);

bool operator==(const RationalPolynomial& f, const RationalPolynomial& g);
RationalPolynomial operator+(const RationalPolynomial& f, const RationalPolynomial& g);
RationalPolynomial operator-(const RationalPolynomial& f, const RationalPolynomial& g);
RationalPolynomial operator*(const RationalPolynomial& f, const RationalPolynomial& g);
// These return the quotient and the remainder. They throw std::invalid_argument if g is zero.
RationalPolynomial operator/(const RationalPolynomial& f, const RationalPolynomial& g);
RationalPolynomial operator%(const RationalPolynomial& f, const RationalPolynomial& g);
inline bool divides(const RationalPolynomial& g, const RationalPolynomial& f) { return (f % g).degree() < 0; }
// The result is monic, unless both arguments are zero.
RationalPolynomial gcd(const RationalPolynomial& f, const RationalPolynomial& g);
RationalPolynomial derivative(const RationalPolynomial& f);
RationalPolynomial product_of(std::span<const RationalPolynomial> factors);
// Returns f(top x / bottom).
RationalPolynomial rescaled(const RationalPolynomial& f, const Integer& top, const Integer& bottom);
// Returns the monic polynomial whose roots are those of f, divided by d.
RationalPolynomial with_roots_divided(const RationalPolynomial& f, const Integer& d);
// Throws SingularMatrix if f has no inverse modulo g.
RationalPolynomial inverse_modulo(const RationalPolynomial& f, const RationalPolynomial& g);

// Returns a bound on the binary logarithm of the sum of |c[t]| S^t, for the numerators c[t] of f and S = 2^norm_bits.
double value_bits(const RationalPolynomial& f, double norm_bits);

}  // namespace sage_krylov
