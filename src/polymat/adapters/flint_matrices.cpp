// The functions of polymat/flint.hpp.
#include "polymat/determinant.hpp"
#include "polymat/division.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/hermite_form.hpp"
#include "polymat/interpolant_basis.hpp"
#include "polymat/invariant_factors.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/popov_form.hpp"
#include "polymat/product.hpp"
#include "polymat/rank.hpp"
#include "polymat/relation_basis.hpp"
#include "polymat/series.hpp"
#include "polymat/truncated_inverse.hpp"
#include "polymat/truncated_product.hpp"
// Last, for FLINT's macros.
#include "dense/flint.hpp"
#include "polymat/adapters/flint_polynomials.hpp"
#include "polymat/flint.hpp"

namespace sage_krylov {
namespace {

enum class Layout : bool { same, transposed };

nmod_poly_struct* entry(const nmod_poly_mat_t a, Index i, Index j, Layout layout) {
  return layout == Layout::same ? nmod_poly_mat_entry(a, i, j) : nmod_poly_mat_entry(a, j, i);
}

PolyMatrix read(const Field& field, const nmod_poly_mat_t a, Layout layout) {
  require_modulus(field, nmod_poly_mat_modulus(a));
  Index rows = nmod_poly_mat_nrows(a);
  Index cols = nmod_poly_mat_ncols(a);
  if (layout == Layout::transposed) std::swap(rows, cols);
  Indices lengths(rows);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) lengths[i] = std::max<Index>(lengths[i], entry(a, i, j, layout)->length);
  }
  PolyMatrix result(field, lengths, cols);
  for (Index i = 0; i < rows; ++i) {
    const Matrix row(field, cols, lengths[i]);
    for (Index j = 0; j < cols; ++j) row_from_flint(row.row(j), entry(a, i, j, layout));
    transpose(result.row(i), row);
  }
  return result;
}

FlintPolyMatrix write(const PolyMatrix& a, Layout layout) {
  require_modulus(a.field(), a.field().modulus()[0]);
  require_memory(static_cast<double>(a.cols()) * static_cast<double>(8 * sum(a.lengths()) + 64 * a.rows()));
  const bool same = layout == Layout::same;
  FlintPolyMatrix result(same ? a.rows() : a.cols(), same ? a.cols() : a.rows(), a.field().modulus()[0]);
  for (Index i = 0; i < a.rows(); ++i) {
    const Matrix row = transposed(a.row(i));
    for (Index j = 0; j < a.cols(); ++j) row_to_flint(entry(result.get(), i, j, layout), row.row(j));
  }
  return result;
}

auto field_of(const nmod_poly_mat_t a) { return Field::make(nmod_poly_mat_modulus(a)); }

PolyMatrix columns_of(const Field& field, const nmod_poly_mat_t a) { return read(field, a, Layout::transposed); }

FlintPolyMatrix as_columns(const PolyMatrix& a) { return write(a, Layout::transposed); }

FlintPolyMatrix as_columns(const CompactMatrix& a) {
  return write(a.stored, a.is_transposed ? Layout::same : Layout::transposed);
}

FlintPolyMatrix as_columns(const RowForm& result, FlintPolyMatrix* transformation) {
  if (transformation != nullptr) {
    FlintPolyMatrix u = as_columns(result.transformation);
    nmod_poly_mat_swap(transformation->get(), u.get());
  }
  return as_columns(result.form);
}

FlintPolyMatrix as_column(const Field& field, const Polynomials& entries) {
  FlintPolyMatrix result(std::ssize(entries), 1, field.modulus()[0]);
  for (Index i = 0; i < std::ssize(entries); ++i)
    row_to_flint(nmod_poly_mat_entry(result.get(), i, 0), entries[i].coefficients());
  return result;
}

}  // namespace

PolyMatrix from_flint(const Field& field, const nmod_poly_mat_t a) { return read(field, a, Layout::same); }

FlintPolyMatrix to_flint(const PolyMatrix& a) { return write(a, Layout::same); }

FlintPolyMatrix minimal_kernel_basis(const nmod_poly_mat_t f, IndexSpan shift) {
  const auto field = field_of(f);
  return as_columns(minimal_kernel_basis(columns_of(*field, f), shift));
}

FlintPolyMatrix hermite_diagonal(const nmod_poly_mat_t t) {
  const auto field = field_of(t);
  return as_column(*field, hermite_diagonal(columns_of(*field, t)));
}

FlintPolyMatrix truncated_inverse(const nmod_poly_mat_t p, IndexSpan orders) {
  const auto field = field_of(p);
  return as_columns(truncated_inverse(columns_of(*field, p), orders));
}

FlintPolyMatrix truncated_product(const nmod_poly_mat_t f, const nmod_poly_mat_t g, IndexSpan orders) {
  const auto field = field_of(f);
  return as_columns(truncated_product(columns_of(*field, g), columns_of(*field, f), orders));
}

FlintPolyMatrix minimal_approximant_basis(const nmod_poly_mat_t f, IndexSpan orders, IndexSpan shift, Form form) {
  const auto field = field_of(f);
  return as_columns(minimal_approximant_basis(columns_of(*field, f), orders, shift, form));
}

FlintPolyMatrix minimal_interpolant_basis(const nmod_poly_mat_t f, std::span<const std::uint64_t> points,
                                          IndexSpan counts, IndexSpan shift, Form form) {
  const auto field = field_of(f);
  const Matrix row(*field, 1, std::ssize(points));
  for (Index j = 0; j < row.cols; ++j) set_entry(row, 0, j, points[j] % nmod_poly_mat_modulus(f));
  return as_columns(minimal_interpolant_basis(columns_of(*field, f), row, counts, shift, form));
}

FlintPolyMatrix minimal_kernel_basis(const nmod_poly_mat_t f, IndexSpan shift, Form form) {
  const auto field = field_of(f);
  return as_columns(minimal_kernel_basis(columns_of(*field, f), shift, form));
}

FlintPolyMatrix minimal_relation_basis(const nmod_poly_mat_t f, const nmod_poly_mat_t m, IndexSpan shift, Form form) {
  const auto field = field_of(f);
  return as_columns(minimal_relation_basis(columns_of(*field, f), columns_of(*field, m), shift, form));
}

FlintPolyMatrix popov_form(const nmod_poly_mat_t a, IndexSpan shift, Form form, FlintPolyMatrix* transformation) {
  const auto field = field_of(a);
  return as_columns(popov_form(columns_of(*field, a), shift, form, transformation != nullptr), transformation);
}

FlintPolyMatrix hermite_form(const nmod_poly_mat_t a, FlintPolyMatrix* transformation) {
  const auto field = field_of(a);
  return as_columns(hermite_form(columns_of(*field, a), transformation != nullptr), transformation);
}

FlintPolyMatrix invariant_factors(const nmod_poly_mat_t a) {
  const auto field = field_of(a);
  return as_column(*field, invariant_factors(columns_of(*field, a)));
}

FlintPolyMatrix determinant(const nmod_poly_mat_t a) {
  const auto field = field_of(a);
  return as_column(*field, {determinant(columns_of(*field, a))});
}

Index rank(const nmod_poly_mat_t a) {
  const auto field = field_of(a);
  return rank(columns_of(*field, a));
}

FlintPolyMatrix inverse_series(const nmod_poly_mat_t a, Index order) {
  const auto field = field_of(a);
  return as_columns(inverse_series(columns_of(*field, a), order));
}

std::optional<FlintPolyMatrix> solve_right_series(const nmod_poly_mat_t a, const nmod_poly_mat_t b, Index order) {
  const auto field = field_of(a);
  const std::optional<PolyMatrix> x = solve_left_series(columns_of(*field, a), columns_of(*field, b), order);
  if (!x) return std::nullopt;
  return as_columns(*x);
}

std::optional<std::pair<FlintPolyMatrix, FlintPolyMatrix>> divide(const nmod_poly_mat_t a, const nmod_poly_mat_t b) {
  const auto field = field_of(a);
  const std::optional<Division> division = divide(columns_of(*field, a), columns_of(*field, b));
  if (!division) return std::nullopt;
  return std::pair(as_columns(division->quotient), as_columns(division->remainder));
}

FlintPolyMatrix product(const nmod_poly_mat_t a, const nmod_poly_mat_t b) {
  const auto field = field_of(a);
  return to_flint(product(from_flint(*field, a), from_flint(*field, b)));
}

}  // namespace sage_krylov
