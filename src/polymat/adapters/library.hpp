// The arithmetic of polynomials is left to FLINT and NTL. An adapter presents one of them as a PolynomialLibrary.
// In polymat/ and above, only the files of this folder know which arithmetic a Field has.
#pragma once

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

// Multiplies residues modulo one polynomial f.
class ModularProduct {
 public:
  ModularProduct() = default;
  ModularProduct(const ModularProduct&) = delete;
  ModularProduct& operator=(const ModularProduct&) = delete;
  virtual ~ModularProduct() = default;

  [[nodiscard]] virtual Polynomial multiply(const Polynomial& g, const Polynomial& h) const = 0;
  // Either g is x, or it has a lower degree than f. If k is negative, then g is x and does not divide f. A power can be
  // interrupted.
  [[nodiscard]] virtual Polynomial power(const Polynomial& g, const Exponent& k) const = 0;
};

// The operations cannot be interrupted. Callers keep their arguments short enough.
class PolynomialLibrary {
 public:
  enum class Operation : std::uint8_t { product, quotient, remainder, gcd, inverse_modulo };

  PolynomialLibrary() = default;
  PolynomialLibrary(const PolynomialLibrary&) = delete;
  PolynomialLibrary& operator=(const PolynomialLibrary&) = delete;
  virtual ~PolynomialLibrary() = default;

  // The operations are those of polynomial.hpp. For inverse_modulo, f has a lower degree than g.
  [[nodiscard]] virtual Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const = 0;
  // Not all the terms are zero.
  [[nodiscard]] virtual Polynomial recurrence_polynomial(ConstView terms) const = 0;
  // f is monic and not constant.
  [[nodiscard]] virtual std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const = 0;
  // The same holds here, and f has no repeated factor.
  [[nodiscard]] virtual Polynomials irreducible_factors(const Polynomial& f) const = 0;
  // f is monic and not constant.
  [[nodiscard]] virtual std::unique_ptr<ModularProduct> prepare_modulus(const Polynomial& f) const = 0;
  // The shapes agree, and neither factor is zero.
  [[nodiscard]] virtual PolyMatrix matrix_product(const PolyMatrix& a, const PolyMatrix& b) const = 0;

  // Estimates the cycles that a product takes for each of its coefficients, if the shorter factor has that length.
  [[nodiscard]] virtual double term_cycles(const Field& field, Index length) const;
  // Estimates the cycles of a squaring modulo a polynomial of that degree.
  [[nodiscard]] virtual double squaring_cycles(const Field& field, Index degree) const;
};

// The library that serves the field.
const PolynomialLibrary& polynomial_library(const Field& field);

// The number of elements.
Exponent order_of(const Field& field);

// Throws OutOfMemory unless a library has room to work on polynomials with that many coefficients in all.
void require_polynomial_memory(const Field& field, double length);

}  // namespace sage_krylov
