#include "polymat/products/formulas.hpp"

#include <bit>
#include <cmath>
#include <map>
#include <mutex>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "polymat/cutoffs.hpp"

namespace sage_krylov {
namespace {

Index order_of_tiny(const Field& field) {
  Index order = 2;
  while (field.has_elements(order + 1)) ++order;
  return order;
}

// Keeps the four leading bits, so that only a few formulas are ever made.
Index rounded_length(Index length) {
  return round_up(length, std::max<Index>(1, static_cast<Index>(std::bit_floor(static_cast<std::size_t>(length))) / 8));
}

// Making a formula takes longer than many products, so each is kept, over a field of its own.
const ProductFormula& kept_formula(Index p, Index length) {
  struct Kept {
    std::shared_ptr<const Field> field;
    ProductFormula formula;
  };
  static std::mutex mutex;
  static std::map<std::pair<Index, Index>, Kept> kept;
  std::unique_lock lock(mutex);
  if (const auto found = kept.find({p, length}); found != kept.end()) return found->second.formula;
  lock.unlock();
  Kept made{Field::make(p), {}};
  made.formula = product_formula(*made.field, length);
  lock.lock();
  return kept.try_emplace({p, length}, std::move(made)).first->second.formula;
}

Matrix copy_over(const Field& field, ConstView a) {
  a.field = &field;
  return Matrix(a);
}

}  // namespace

Matrix vandermonde(const Field& field, Index points) {
  Matrix powers = Matrix::undefined(field, points, points);
  const Matrix point = Matrix::undefined(field, 1, 1);
  for (Index i = 0; i < points; ++i) {
    field.set_element(point, i);
    fill_powers(powers.row(i), point);
  }
  return powers;
}

Index formula_values(const Field& field, Index first, Index second) {
  if (field.has_elements(first + second - 1)) return first + second - 1;
  if (field.degree() > 1 || field.has_elements(polymat_cutoffs.tiny_field + 1)) return 0;
  const auto length = static_cast<double>(rounded_length(std::max(first, second)));
  const double digits = std::log2(length) / std::log2(static_cast<double>(order_of_tiny(field)));
  return static_cast<Index>((2 * length - 1) * (1 + costs::formula_digit * digits));
}

ProductFormula formula_for(const Field& field, Index first, Index second) {
  const Index longer = std::max(first, second);
  if (field.has_elements(first + second - 1)) {
    const Matrix powers = vandermonde(field, first + second - 1);
    return {Matrix(powers.col_range(0, longer)), inverse(powers)};
  }
  const ProductFormula& formula = kept_formula(order_of_tiny(field), rounded_length(longer));
  return {copy_over(field, formula.evaluation.col_range(0, longer)),
          copy_over(field, formula.interpolation.row_range(0, first + second - 1))};
}

}  // namespace sage_krylov
