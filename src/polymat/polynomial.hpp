// Polynomials over GF(p). The arithmetic is FLINT's for word-size primes and NTL's for the others.
#pragma once

#include <utility>

#include "dense/matrix.hpp"

namespace sage_krylov {

class Polynomial {
 public:
  // From a row of coefficients, the constant one first.
  explicit Polynomial(ConstView coefficients);
  Polynomial(const Polynomial& other) : coefficients_(ConstView(other.coefficients_)) {}
  Polynomial(Polynomial&&) = default;
  Polynomial& operator=(Polynomial other) noexcept {
    coefficients_ = std::move(other.coefficients_);
    return *this;
  }
  ~Polynomial() = default;

  static Polynomial one(const Field& field);
  // x^d minus the polynomial of the d given coefficients.
  static Polynomial from_relation(ConstView coefficients);

  [[nodiscard]] const Field& field() const { return *coefficients_.field; }
  [[nodiscard]] ConstView coefficients() const { return coefficients_; }
  // -1 for zero.
  [[nodiscard]] Index degree() const { return coefficients_.cols - 1; }
  [[nodiscard]] Polynomial monic() const;

 private:
  Matrix coefficients_;
};

using Polynomials = std::vector<Polynomial>;

Indices degrees_of(const Polynomials& polynomials);

// A total order, by degree first.
int compare(const Polynomial& f, const Polynomial& g);
inline bool operator==(const Polynomial& f, const Polynomial& g) { return compare(f, g) == 0; }

Polynomial operator*(const Polynomial& f, const Polynomial& g);
// Quotient and remainder; g is not zero.
Polynomial operator/(const Polynomial& f, const Polynomial& g);
Polynomial operator%(const Polynomial& f, const Polynomial& g);
// Monic, or zero.
Polynomial gcd(const Polynomial& f, const Polynomial& g);
// The inverse of f modulo g, which is not constant and is coprime to f.
Polynomial inverse_modulo(const Polynomial& f, const Polynomial& g);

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
