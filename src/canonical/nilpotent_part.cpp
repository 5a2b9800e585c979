#include "canonical/primary.hpp"
#include "canonical/residues.hpp"

namespace sage_krylov {

// Let r be the product of the repeated irreducible factors. Modulo their powers, the semisimple part is the root of r
// that agrees with x modulo r. Each step of Newton's method doubles the power of r modulo which that root is known.
// Modulo the other factors, the nilpotent part is zero.
Polynomial nilpotent_part(const Polynomial& minimal_polynomial) {
  const Field& field = minimal_polynomial.field();
  Polynomial simple = Polynomial::one(field);
  Polynomial r = simple;
  Index highest = 1;
  for (const auto& [factor, exponent] : squarefree_parts(minimal_polynomial)) {
    Polynomial& product = exponent == 1 ? simple : r;
    product = product * factor;
    highest = std::max(highest, exponent);
  }
  if (highest == 1) return Polynomial::zero(field);

  const Modulus repeated(minimal_polynomial / simple);
  const Polynomial x = Polynomial::monomial(field, 1);
  const Polynomial slope = weighted(r, 1) / x;  // the derivative
  Polynomial root = x;
  for (Index known = 1; known < highest; known *= 2) {
    const Substitution at_root(repeated, root, 2 * r.degree());
    const Polynomial value = at_root(r);
    if (value.degree() < 0) break;
    root = root - repeated.multiply(value, inverse_modulo(at_root(slope), repeated.polynomial()));
  }
  return chinese_remainder(Polynomials{x - root, Polynomial::zero(field)}, Polynomials{repeated.polynomial(), simple});
}

}  // namespace sage_krylov
