#include "frobenius/power.hpp"

#include "frobenius/by_products.hpp"
#include "frobenius/cutoffs.hpp"
#include "frobenius/direct_evaluation.hpp"
#include "krylov/krylov.hpp"
#include "polymat/adapters/library.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The function `polynomial_for` is given a polynomial that is zero at A, and returns the one that is to be evaluated.
template <class Choose>
Matrix evaluate_by_chains(ConstView a, const Decomposition* known, const Choose& polynomial_for) {
  const auto by_form = [&](const Decomposition& d) { return d.evaluate(polynomial_for(d.minimal_polynomial())); };
  if (known != nullptr) return by_form(*known);
  std::optional<FrobeniusForm> form;
  {
    Draw draw(a, 1);
    if (can_evaluate_directly(draw))
      return evaluate_directly(draw, polynomial_for(draw.form().characteristic_polynomial()));
    const Phase phase("Las Vegas Frobenius form");
    form = draw.finish(true);
  }
  return by_form(form ? Decomposition(std::move(form->invariants), std::move(form->basis)) : Decomposition(a));
}

}  // namespace

RouteCycles route_cycles(const Field& field, Index size) {
  const double product = field.product_cycles(size, size, size);
  const double rows = static_cast<double>(size) + costs::decomposition_call;
  const double besides_products = costs::decomposition_row * static_cast<double>(field.entry_words()) * rows;
  const double more = field.has_elements(costs::tiny_field) ? 0 : costs::tiny_field_products;
  return {product, (frobenius_cutoffs.decomposition_products + more) * product + besides_products,
          polynomial_library(field).squaring_cycles(field, size)};
}

Matrix power(ConstView a, const Exponent& k, const Decomposition* known) {
  require_square(a);
  if (k.bits() == 0 || a.rows == 0) return Matrix::identity(*a.field, a.rows);
  if (frobenius_wins(a, products_for_power(k), k.bits(), known != nullptr)) {
    return evaluate_by_chains(a, known, [&](const Polynomial& modulus) { return power_of_x(k, modulus); });
  }
  return k.negative ? square_and_multiply(inverse(a), k) : square_and_multiply(a, k);
}

Matrix apply_power(ConstView a, const Exponent& k, ConstView vectors, const Decomposition* known) {
  require_vectors(a, vectors);
  if (k.bits() == 0 || a.rows == 0) return Matrix(vectors);
  const Index squarings = squarings_before_steps(a, k, vectors);
  if (frobenius_wins(a, squarings + (k.negative ? costs::inverse_products : 0), k.bits(), known != nullptr)) {
    const auto by_form = [&](const Decomposition& d) {
      return d.apply(power_of_x(k, d.minimal_polynomial()), vectors);
    };
    return known != nullptr ? by_form(*known) : by_form(Decomposition(a));
  }
  return square_and_step(k.negative ? inverse(a) : Matrix(a), k, vectors);
}

Matrix evaluate(ConstView a, const Polynomial& f, const Decomposition* known) {
  require_square(a);
  if (frobenius_wins(a, products_for_polynomial(f.degree()), 0, known != nullptr)) {
    return evaluate_by_chains(a, known, [&](const Polynomial&) { return f; });
  }
  return paterson_stockmeyer(a, f);
}

}  // namespace sage_krylov
