#include "canonical/multiples.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "krylov/krylov.hpp"

namespace sage_krylov {
namespace {

// Under the transpose, the coordinates s[t] of a vector in one block move up by one place in each step. The sum of
// s[t] / x^(t + 1) begins a fraction y / f, and a step multiplies the numerator y by x. This returns y.
Polynomial numerator_of(ConstView coordinates, const Polynomial& f) {
  Indices backwards = index_range(0, f.degree());
  std::ranges::reverse(backwards);
  const Polynomial whole = f * Polynomial(gather_cols(coordinates, backwards));
  return whole.degree() < 0 ? whole : Polynomial(whole.coefficients().cols_from(f.degree()));
}

}  // namespace

// The last generator has the minimal polynomial of A, so its image leaves only one candidate.
std::optional<ResidueClass> polynomial_for_matrix(const Decomposition& a, ConstView b) {
  require_square(b);
  require_vectors(a.basis(), b);
  if (b.empty()) return ResidueClass{Polynomial::zero(*b.field), a.minimal_polynomial()};
  const ConstView generator = a.basis().row(b.rows - a.minimal_polynomial().degree());
  std::optional<ResidueClass> g = polynomial_for_vector(a, generator, product(generator, b), false);
  return g && equal(a.evaluate(g->remainder), b) ? g : std::nullopt;
}

// In each block the two vectors are residues, and the equation narrows down the class that the other blocks have left.
std::optional<ResidueClass> polynomial_for_vector(const Decomposition& a, ConstView v, ConstView w,
                                                  bool is_transposed) {
  const Matrix vectors = stacked(v, w);
  require_vectors(a.basis(), vectors);
  const Matrix coordinates =
      is_transposed ? transposed(product(a.basis(), transposed(vectors))) : a.coordinates(vectors);
  ResidueClass g{Polynomial::zero(*v.field), Polynomial::one(*v.field)};
  for (Index i = std::ssize(a.invariants()) - 1, end = v.cols; i >= 0; end -= a.invariants()[i--].degree()) {
    const Polynomial& f = a.invariants()[i];
    const auto residue = [&](Index row) {
      const ConstView part = coordinates.block(row, end - f.degree(), 1, f.degree());
      return is_transposed ? numerator_of(part, f) : Polynomial(part);
    };
    // Adding c times the modulus to g changes the image of v by c times `step`.
    const Polynomial step = g.modulus % f * residue(0) % f;
    const Polynomial missing = (residue(1) - g.remainder % f * residue(0)) % f;
    const Polynomial common = gcd(step, f);
    if ((missing % common).degree() >= 0) return std::nullopt;
    if (step.degree() < 0) continue;
    const Polynomial period = f / common;
    g.remainder = g.remainder + missing / common * inverse_modulo(step / common, period) % period * g.modulus;
    g.modulus = g.modulus * period;
  }
  return g;
}

}  // namespace sage_krylov
