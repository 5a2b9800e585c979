#include "frobenius/by_products.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dense/product.hpp"
#include "frobenius/cutoffs.hpp"
#include "frobenius/power.hpp"
#include "krylov/operator.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Paterson and Stockmeyer's method keeps this many powers.
Index step_for(Index degree) {
  return std::min(frobenius_cutoffs.most_kept_powers,
                  static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(degree + 2)))));
}

}  // namespace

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
Matrix paterson_stockmeyer(ConstView a, const Polynomial& f) {
  const Index step = step_for(f.degree());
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

Matrix square_and_step(Matrix square, const Exponent& k, ConstView vectors) {
  const Field& field = *square.field;
  const Index squarings = squarings_before_steps(square, k, vectors);
  const Phase phase("repeated squaring");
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

Index products_for_power(const Exponent& k) {
  Index products = k.bits() - 2 + (k.negative ? costs::inverse_products : 0);
  for (const std::uint64_t word : k.magnitude) products += std::popcount(word);
  return products;
}

Index squarings_before_steps(ConstView a, const Exponent& k, ConstView vectors) {
  const Field& field = *a.field;
  const double steps_per_product = field.product_cycles(a.rows, a.rows, a.rows) /
                                   field.prepared_cycles(std::max<Index>(1, vectors.rows), a.rows, a.rows);
  return std::max<Index>(0, k.bits() - 1 - static_cast<Index>(std::log2(1 + steps_per_product)));
}

// Besides its products, the method adds a multiple of a matrix for each coefficient.
Index products_for_polynomial(Index degree) {
  const Index step = step_for(degree);
  return step + ceil_div(degree + 2, step) - 3 + degree / costs::coefficients_per_product;
}

bool frobenius_wins(ConstView a, Index products, Index squarings, bool is_known) {
  const RouteCycles cycles = route_cycles(*a.field, a.rows);
  return static_cast<double>(products) * cycles.product >
         (is_known ? costs::evaluation_share : 1) * cycles.decomposition +
             static_cast<double>(squarings) * cycles.squaring;
}

}  // namespace sage_krylov
