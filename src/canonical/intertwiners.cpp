#include "canonical/intertwiners.hpp"

#include <algorithm>

#include "canonical/numbering.hpp"
#include "dense/product.hpp"
#include "polymat/modulus.hpp"

namespace sage_krylov {
namespace {

IntertwinerNumbering numbering_of(const Polynomials& of_a, const Polynomials& of_b) {
  return {degrees_of(of_a), degrees_of(of_b), [&](Index i, Index j) {
            return &of_a == &of_b ? of_a[std::min(i, j)].degree() : gcd(of_a[i], of_b[j]).degree();
          }};
}

}  // namespace

Index intertwiner_dimension(const Polynomials& of_a, const Polynomials& of_b) {
  return numbering_of(of_a, of_b).dimension();
}

Intertwiners::Intertwiners(const Decomposition& of_a, const Decomposition& of_b) : of_a_(of_a), of_b_(of_b) {
  if (of_a.basis().field != of_b.basis().field) throw std::invalid_argument("the matrices are over different fields");
  numbering_ = std::make_shared<IntertwinerNumbering>(numbering_of(of_a.invariants(), of_b.invariants()));
  inverse_basis_ = of_a.inverse_basis();
}

// The matrix sends one generator of A into one block of B, and all other generators to zero.
Matrix Intertwiners::basis_element(Index number) const {
  const auto [from, to, power] = numbering_->place_of(number);
  const Polynomial& f = of_a_.invariants()[from];
  const Polynomial& g = of_b_.invariants()[to];
  const Matrix images = Matrix::undefined(f.field(), f.degree(), g.degree());
  shifted_residues(images, Polynomial::monomial(f.field(), power) * (g / gcd(f, g)), g);
  const ConstView coordinates = inverse_basis_.col_range(offsets_of(degrees_of(of_a_.invariants()))[from], f.degree());
  const ConstView chain = of_b_.basis().row_range(offsets_of(degrees_of(of_b_.invariants()))[to], g.degree());
  return f.degree() < g.degree() ? product(coordinates, product(images, chain))
                                 : product(product(coordinates, images), chain);
}

}  // namespace sage_krylov
