// Polynomials over a Field. Their arithmetic is done by FLINT or by NTL.
#pragma once

#include <utility>

#include "dense/matrix.hpp"

namespace sage_krylov {

class Polynomial {
 public:
  // Makes the polynomial from a row of coefficients, the constant one first.
  explicit Polynomial(ConstView coefficients);
  Polynomial(const Polynomial& other) : coefficients_(ConstView(other.coefficients_)) {}
  Polynomial(Polynomial&&) = default;
  Polynomial& operator=(Polynomial other) noexcept {
    coefficients_ = std::move(other.coefficients_);
    return *this;
  }
  ~Polynomial() = default;

  static Polynomial zero(const Field& field);
  static Polynomial one(const Field& field);
  static Polynomial monomial(const Field& field, Index degree);
  // Returns x^d - c(x), where c has the d given coefficients.
  static Polynomial from_relation(ConstView coefficients);

  [[nodiscard]] const Field& field() const { return *coefficients_.field; }
  [[nodiscard]] ConstView coefficients() const { return coefficients_; }
  // The zero polynomial has degree -1.
  [[nodiscard]] Index degree() const { return coefficients_.cols - 1; }
  [[nodiscard]] Polynomial monic() const;
  // Writes the coefficients into a row that has room for them, and fills the rest of it with zeros.
  void copy_to(View row) const;

 private:
  Matrix coefficients_;
};

using Polynomials = std::vector<Polynomial>;

Indices degrees_of(const Polynomials& polynomials);

// Orders all polynomials, those of lower degree first. The sign of the result tells whether f comes before or after g.
int compare(const Polynomial& f, const Polynomial& g);
inline bool operator==(const Polynomial& f, const Polynomial& g) { return compare(f, g) == 0; }

Polynomial operator+(const Polynomial& f, const Polynomial& g);
Polynomial operator-(const Polynomial& f, const Polynomial& g);
Polynomial operator*(const Polynomial& f, const Polynomial& g);
Polynomial product_of(const Field& field, std::span<const Polynomial> factors);
// The exponent must be positive.
Polynomial power(const Polynomial& f, Index exponent);
// These return the quotient and the remainder. g must not be zero.
Polynomial operator/(const Polynomial& f, const Polynomial& g);
Polynomial operator%(const Polynomial& f, const Polynomial& g);
// The result is monic, unless both arguments are zero.
Polynomial gcd(const Polynomial& f, const Polynomial& g);
// The greatest divisor of f that is coprime to g. f must not be zero.
Polynomial coprime_part(Polynomial f, const Polynomial& g);
// The inverse of f modulo g, which is not constant and is coprime to f.
Polynomial inverse_modulo(const Polynomial& f, const Polynomial& g);

// The monic polynomial of least degree whose coefficients give a linear recurrence for a row of 2 n terms. The terms
// must satisfy some recurrence of a degree up to n.
Polynomial recurrence_polynomial(ConstView terms);

struct SquarefreePart {
  Polynomial factor;  // the product of all the monic irreducible polynomials that have this exponent
  Index exponent;
};

// Groups the irreducible factors of the monic f by their exponents, without finding those factors.
std::vector<SquarefreePart> squarefree_parts(const Polynomial& f);

// An integer of any size.
struct Exponent {
  std::vector<std::uint64_t> magnitude;  // least significant word first
  bool negative = false;

  [[nodiscard]] Index bits() const;
  [[nodiscard]] bool bit(Index i) const { return (magnitude[i / 64] >> (i % 64) & 1U) != 0; }
};

// x^k modulo the monic f. Throws SingularMatrix if k is negative and x divides f.
Polynomial power_of_x(const Exponent& k, const Polynomial& f);

}  // namespace sage_krylov
