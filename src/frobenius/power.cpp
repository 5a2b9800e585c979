#include "frobenius/power.hpp"

#include <bit>
#include <cmath>

#include "dense/product.hpp"
#include "frobenius/cutoffs.hpp"
#include "frobenius/direct_evaluation.hpp"
#include "krylov/krylov.hpp"
#include "krylov/operator.hpp"
#include "polymat/adapters/library.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Whether that many products take longer than the way through the Frobenius form, which also needs that many squarings
// of a polynomial. `is_known` says that the form has already been computed.
bool frobenius_wins(ConstView a, Index products, Index squarings, bool is_known) {
  const RouteCycles cycles = route_cycles(*a.field, a.rows);
  return static_cast<double>(products) * cycles.product >
         (is_known ? costs::evaluation_share : 1) * cycles.decomposition +
             static_cast<double>(squarings) * cycles.squaring;
}

// Returns a^|k|, where k is not 0.
Matrix square_and_multiply(ConstView a, const Exponent& k) {
  const Phase phase("repeated squaring");
  const Index bits = k.bits();
  if (bits == 1) return Matrix(a);
  Matrix result = product(a, a);
  Matrix spare;
  const auto multiply_by = [&](ConstView factor) {
    if (spare.field == nullptr) spare = Matrix::undefined(*a.field, a.rows, a.cols);
    multiply(spare, result, factor);
    std::swap(result, spare);
  };
  for (Index i = bits - 2; i >= 0; --i) {
    if (k.bit(i)) multiply_by(a);
    if (i > 0) multiply_by(result);
    if (a.rows > 8 || i % 64 == 63) report_progress(bits - i, bits);
  }
  return result;
}

// The method of Paterson and Stockmeyer. It writes f as a polynomial in x^step, whose coefficients are polynomials of
// degree below `step`, and applies Horner's rule to that.
Matrix paterson_stockmeyer(ConstView a, const Polynomial& f, Index step) {
  const Phase phase("Paterson-Stockmeyer evaluation");
  const Field& field = *a.field;
  const Matrix coefficients = negated(f.coefficients());
  std::vector<Matrix> powers;
  powers.push_back(Matrix::identity(field, a.rows));
  powers.emplace_back(a);
  while (std::ssize(powers) <= std::min(step, f.degree())) powers.push_back(product(powers.back(), a));

  Matrix result(field, a.rows, a.cols);
  for (Index t = f.degree(); t >= 0; --t) {
    poll();
    for (Index i = 0; i < a.rows; ++i)
      field.subtract_outer(result.row(i), coefficients.at(0, t), powers[t % step].row(i));
    if (t % step == 0 && t > 0) result = product(result, powers[step]);
  }
  return result;
}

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
  return {product, frobenius_cutoffs.decomposition_products * product + besides_products,
          polynomial_library(field).squaring_cycles(field, size)};
}

Matrix power(ConstView a, const Exponent& k, const Decomposition* known) {
  require_square(a);
  if (k.bits() == 0 || a.rows == 0) return Matrix::identity(*a.field, a.rows);
  Index products = k.bits() - 2 + (k.negative ? costs::inverse_products : 0);
  for (const std::uint64_t word : k.magnitude) products += std::popcount(word);
  if (frobenius_wins(a, products, k.bits(), known != nullptr)) {
    return evaluate_by_chains(a, known, [&](const Polynomial& modulus) { return power_of_x(k, modulus); });
  }
  return k.negative ? square_and_multiply(inverse(a), k) : square_and_multiply(a, k);
}

// The matrix is squared only until the rest of the exponent is so small that single steps of the vectors are cheaper.
Matrix apply_power(ConstView a, const Exponent& k, ConstView vectors, const Decomposition* known) {
  require_vectors(a, vectors);
  if (k.bits() == 0 || a.rows == 0) return Matrix(vectors);
  const Field& field = *a.field;
  const double steps_per_product = field.product_cycles(a.rows, a.rows, a.rows) /
                                   field.prepared_cycles(std::max<Index>(1, vectors.rows), a.rows, a.rows);
  const Index squarings = std::max<Index>(0, k.bits() - 1 - static_cast<Index>(std::log2(1 + steps_per_product)));
  if (frobenius_wins(a, squarings + (k.negative ? costs::inverse_products : 0), k.bits(), known != nullptr)) {
    const auto by_form = [&](const Decomposition& d) {
      return d.apply(power_of_x(k, d.minimal_polynomial()), vectors);
    };
    return known != nullptr ? by_form(*known) : by_form(Decomposition(a));
  }
  const Phase phase("repeated squaring");
  Matrix square = k.negative ? inverse(a) : Matrix(a);
  Matrix images(vectors);
  for (Index i = 0; i < squarings; report_progress(++i, k.bits())) {
    if (k.bit(i)) images = product(images, square);
    square = product(square, square);
  }
  Index steps = 0;
  for (Index i = k.bits() - 1; i >= squarings; --i) steps = 2 * steps + (k.bit(i) ? 1 : 0);
  const DenseOperator step(square);
  for (Matrix next = Matrix::undefined(field, images.rows, images.cols); steps > 0; --steps, poll()) {
    step.apply(next, images);
    std::swap(images, next);
  }
  return images;
}

Matrix evaluate(ConstView a, const Polynomial& f, const Decomposition* known) {
  require_square(a);
  const auto step = static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(f.degree() + 2))));
  // Besides its products, the method adds a multiple of a matrix for each coefficient.
  if (frobenius_wins(a, 2 * step - 3 + f.degree() / costs::coefficients_per_product, 0, known != nullptr)) {
    return evaluate_by_chains(a, known, [&](const Polynomial&) { return f; });
  }
  return paterson_stockmeyer(a, f, step);
}

}  // namespace sage_krylov
