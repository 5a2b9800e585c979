// Arithmetic modulo a monic polynomial f that is not constant. A residue is a polynomial of lower degree than f.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

class ModularProduct;

// It holds f in a form that makes many products faster. Threads may share it.
class Modulus {
 public:
  explicit Modulus(Polynomial f);

  [[nodiscard]] const Polynomial& polynomial() const { return f_; }
  [[nodiscard]] Polynomial multiply(const Polynomial& g, const Polynomial& h) const;
  // Throws SingularMatrix if k is negative and the residue g has no inverse.
  [[nodiscard]] Polynomial power(const Polynomial& g, const Exponent& k) const;

 private:
  Polynomial f_;
  std::shared_ptr<const ModularProduct> product_;
};

// Substitutes one residue h into polynomials, by the method of Brent and Kung.
class Substitution {
 public:
  // The polynomials are expected to have `terms` coefficients in all. The modulus must outlive the substitution.
  Substitution(const Modulus& modulus, const Polynomial& h, Index terms);
  // Returns g(h) modulo f.
  [[nodiscard]] Polynomial operator()(const Polynomial& g) const;

 private:
  const Modulus& modulus_;
  Matrix powers_;    // of h
  Polynomial next_;  // the power after those
};

// Sets row t of `rows` to x^t g modulo f, for a residue g.
void shifted_residues(View rows, const Polynomial& g, const Polynomial& f);
// Sets each row of `images` to x times the same row of `residues`, modulo f.
void multiply_by_x(View images, ConstView residues, const Polynomial& f);

// The residue modulo the product of some pairwise coprime moduli that has the given remainders.
Polynomial chinese_remainder(std::span<const Polynomial> remainders, std::span<const Polynomial> moduli);

}  // namespace sage_krylov
