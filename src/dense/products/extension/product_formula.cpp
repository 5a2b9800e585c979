#include "dense/products/extension/product_formula.hpp"

#include <algorithm>
#include <map>

#include "dense/echelon.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/product.hpp"

namespace sage_krylov {
namespace {

// Steps through the monic polynomials over a small field by their degree. Those of one degree are counted like numbers.
Matrix next_monic(ConstView f) {
  Matrix next(f);
  for (Index u = 0; u + 1 < f.cols; ++u) {
    const auto digit = static_cast<Index>(get_entry(f, 0, u)) + 1;
    const bool fits = f.field->has_elements(digit + 1);
    set_entry(next, 0, u, fits ? digit : 0);
    if (fits) return next;
  }
  next = Matrix(*f.field, 1, f.cols + 1);
  set_entry(next, 0, f.cols, 1);
  return next;
}

Matrix monomial(const Field& field, Index degree) {
  Matrix f(field, 1, degree + 1);
  set_entry(f, 0, degree, 1);
  return f;
}

// Returns pairwise coprime moduli with that total degree, which is at least 3. The last two are powers of t, and the
// very last stands for infinity: it is applied to the polynomials with their coefficients in reverse order.
std::vector<Matrix> moduli_of_degree(const Field& field, Index total) {
  std::vector<Matrix> moduli;
  for (Matrix f = next_monic(monomial(field, 1)); f.cols - 1 <= total - 2; f = next_monic(f)) {
    if (f.cols > 2 && !is_irreducible(f)) continue;
    moduli.emplace_back(ConstView(f));
    total -= f.cols - 1;
  }
  moduli.push_back(monomial(field, total / 2));
  moduli.push_back(monomial(field, total - total / 2));
  return moduli;
}

}  // namespace

ProductFormula product_formula(const Field& prime_field, Index k) {
  if (k == 1) return {Matrix::identity(prime_field, 1), Matrix::identity(prime_field, 1)};
  const Index length = 2 * k - 1;
  const std::vector<Matrix> moduli = moduli_of_degree(prime_field, length);
  std::map<Index, ProductFormula> smaller;
  Index count = 0;
  for (const Matrix& f : moduli) {
    if (!smaller.contains(f.cols - 1)) smaller[f.cols - 1] = product_formula(prime_field, f.cols - 1);
    count += smaller[f.cols - 1].evaluation.rows;
  }

  // The remainders of the product are `from_coefficients` times its coefficients, and `from_values` times the values.
  Matrix evaluation(prime_field, count, k);
  const Matrix from_coefficients(prime_field, length, length);
  const Matrix from_values(prime_field, length, count);
  Index row = 0;
  Index first = 0;
  for (const Matrix& f : moduli) {
    const Index d = f.cols - 1;
    const ProductFormula& part = smaller[d];
    const Matrix reduction = reduction_matrix(f, length);
    const auto remainders = [&](Index terms) {
      Indices order = index_range(0, terms);
      if (&f == &moduli.back()) std::ranges::reverse(order);
      return gather_cols(reduction, order);
    };
    multiply(evaluation.row_range(first, part.evaluation.rows), part.evaluation, remainders(k));
    copy(from_coefficients.row_range(row, d), remainders(length));
    multiply(from_values.block(row, first, d, part.evaluation.rows), reduction.col_range(0, 2 * d - 1),
             part.interpolation);
    row += d;
    first += part.evaluation.rows;
  }
  return {std::move(evaluation), Echelon::of_invertible(from_coefficients).divide_left(from_values)};
}

}  // namespace sage_krylov
