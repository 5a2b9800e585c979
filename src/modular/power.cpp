#include "modular/power.hpp"

#include "dense/product.hpp"
#include "frobenius/by_products.hpp"
#include "frobenius/power.hpp"
#include "krylov/orbit.hpp"
#include "modular/cutoffs.hpp"
#include "modular/hessenberg.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/modulus.hpp"
// Last, for FLINT's macros.
#include "modular/chain_basis.hpp"
#include "modular/inverse.hpp"

namespace sage_krylov::modular {
namespace {

// Returns g(A), for the polynomial g that `choose` makes of the characteristic polynomial. If a part is given, a basis
// of chains is tried. `directly` returns the same in the time of that many products.
template <class Choose, class Direct>
Matrix value_at(const Part* part, ConstView a, const Choose& choose, Index products, const Direct& directly) {
  if (const std::optional<ChainBasis> basis = part != nullptr ? ChainBasis::find(*part, a) : std::nullopt)
    return basis->evaluate(choose(basis->characteristic_polynomial()));
  if (products <= products_for_polynomial(a.rows) + 3) return directly();
  return paterson_stockmeyer(a, choose(by_hessenberg_form(Matrix(a))));
}

Matrix positive_power(const Part* part, ConstView a, const Exponent& k) {
  if (part != nullptr && part->is_field) return sage_krylov::power(a, k);
  const auto choose = [&](const Polynomial& f) { return power_of_x(k, f); };
  return value_at(part, a, choose, products_for_power(k), [&] { return square_and_multiply(a, k); });
}

Matrix polynomial_value(const Part* part, ConstView a, const Polynomial& f) {
  if (part != nullptr && part->is_field) return sage_krylov::evaluate(a, f);
  const auto choose = [&](const Polynomial& characteristic) { return f % characteristic; };
  return value_at(part, a, choose, products_for_polynomial(f.degree()), [&] { return paterson_stockmeyer(a, f); });
}

std::unique_ptr<ModularProduct> prepared(const Polynomial& f) {
  require_polynomial_memory(f.field(), 4 * static_cast<double>(f.degree()));
  return polynomial_library(f.field()).prepare_modulus(f);
}

}  // namespace

Matrix power(ConstView a, const Exponent& k) {
  require_square(a);
  if (k.bits() == 0 || a.rows == 0) return Matrix::identity(*a.field, a.rows);
  if (k.negative) return modular::power(modular::inverse(a), {k.magnitude});
  if (!frobenius_wins(a, products_for_power(k), k.bits(), false)) return square_and_multiply(a, k);
  if (a.rows < modular_cutoffs.parts_size) return positive_power(nullptr, a, k);
  return by_parts(a, [&](const Part& part, ConstView image) { return positive_power(&part, image, k); });
}

Matrix evaluate(ConstView a, const Polynomial& f) {
  require_square(a);
  if (a.rows == 0 || !frobenius_wins(a, products_for_polynomial(f.degree()), 0, false))
    return paterson_stockmeyer(a, f);
  if (a.rows < modular_cutoffs.parts_size) return polynomial_value(nullptr, a, f);
  return by_parts(a, [&](const Part& part, ConstView image) {
    return polynomial_value(&part, image, Polynomial(change_ring(f.coefficients(), *part.ring)));
  });
}

Matrix apply_power(ConstView a, const Exponent& k, ConstView vectors) {
  require_vectors(a, vectors);
  if (k.bits() == 0 || a.rows == 0) return Matrix(vectors);
  if (frobenius_wins(a, squarings_before_steps(a, k, vectors), k.bits(), false))
    return product(vectors, modular::power(a, k));
  return square_and_step(k.negative ? modular::inverse(a) : Matrix(a), k, vectors);
}

Matrix krylov_iterates(ConstView a, ConstView u, IndexSpan counts, KrylovAlgorithm algorithm) {
  if (algorithm == KrylovAlgorithm::naive || algorithm == KrylovAlgorithm::keller_gehrig)
    return sage_krylov::krylov_iterates(a, u, counts, algorithm);
  if (algorithm != KrylovAlgorithm::fastest)
    throw std::invalid_argument("that algorithm needs a field; 'naive' and 'keller_gehrig' do not");
  require_vectors(a, u);
  require_orders(counts, u.rows);
  return a.rows == 0 ? Matrix(*a.field, sum(counts), 0) : step_or_double(DenseOperator(a), u, counts);
}

Polynomial product_modulo(const Polynomial& g, const Polynomial& h, const Polynomial& f) {
  return prepared(f)->multiply(g % f, h % f);
}

// Euclid's algorithm needs a field. So the inverse is read from the inverse of the matrix that multiplies by g.
Polynomial power_modulo(const Polynomial& g, const Exponent& k, const Polynomial& f) {
  if (!k.negative) return prepared(f)->power(g % f, k);
  const Matrix multiples = Matrix::undefined(f.field(), f.degree(), f.degree());
  shifted_residues(multiples, g % f, f);
  return power_modulo(Polynomial(modular::inverse(multiples).row(0)), {k.magnitude}, f);
}

}  // namespace sage_krylov::modular
