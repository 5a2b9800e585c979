#include "modular/invariants.hpp"

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "frobenius/frobenius.hpp"
#include "modular/cutoffs.hpp"
#include "modular/hessenberg.hpp"
// Last, for FLINT's macros.
#include "modular/chain_basis.hpp"

namespace sage_krylov::modular {
namespace {

Polynomial polynomial_of_part(const Part& part, ConstView a) {
  if (part.is_field) return sage_krylov::characteristic_polynomial(a);
  const std::optional<ChainBasis> basis = ChainBasis::find(part, a);
  return basis ? basis->characteristic_polynomial() : by_hessenberg_form(Matrix(a));
}

Matrix determinant_from(const Polynomial& f) {
  const ConstView constant = f.coefficients().at(0, 0);
  return f.degree() % 2 == 0 ? Matrix(constant) : negated(constant);
}

}  // namespace

Polynomial characteristic_polynomial(ConstView a) {
  require_square(a);
  if (a.rows < modular_cutoffs.parts_size) return by_hessenberg_form(Matrix(a));
  return Polynomial(by_parts(
      a, [](const Part& part, ConstView image) { return Matrix(polynomial_of_part(part, image).coefficients()); }));
}

Matrix determinant(ConstView a) {
  require_square(a);
  if (a.rows < modular_cutoffs.parts_size) return determinant_from(by_hessenberg_form(Matrix(a)));
  return by_parts(a, [](const Part& part, ConstView image) {
    return part.exponent == 1 ? sage_krylov::determinant(image) : determinant_from(polynomial_of_part(part, image));
  });
}

}  // namespace sage_krylov::modular
