// The functions of polymat/flint.hpp.
#include "polymat/hermite_diagonal.hpp"
#include "polymat/kernel_basis.hpp"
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

}  // namespace

PolyMatrix from_flint(const Field& field, const nmod_poly_mat_t a) { return read(field, a, Layout::same); }

FlintPolyMatrix to_flint(const PolyMatrix& a) { return write(a, Layout::same); }

FlintPolyMatrix minimal_kernel_basis(const nmod_poly_mat_t f, IndexSpan shift) {
  const auto field = field_of(f);
  return write(minimal_kernel_basis(read(*field, f, Layout::transposed), shift), Layout::transposed);
}

FlintPolyMatrix hermite_diagonal(const nmod_poly_mat_t t) {
  const auto field = field_of(t);
  const Polynomials diagonal = hermite_diagonal(read(*field, t, Layout::transposed));
  FlintPolyMatrix result(std::ssize(diagonal), 1, nmod_poly_mat_modulus(t));
  for (Index i = 0; i < std::ssize(diagonal); ++i) {
    row_to_flint(nmod_poly_mat_entry(result.get(), i, 0), diagonal[i].coefficients());
  }
  return result;
}

FlintPolyMatrix truncated_inverse(const nmod_poly_mat_t p, IndexSpan orders) {
  const auto field = field_of(p);
  return write(truncated_inverse(read(*field, p, Layout::transposed), orders), Layout::transposed);
}

FlintPolyMatrix truncated_product(const nmod_poly_mat_t f, const nmod_poly_mat_t g, IndexSpan orders) {
  const auto field = field_of(f);
  return write(truncated_product(read(*field, g, Layout::transposed), read(*field, f, Layout::transposed), orders),
               Layout::transposed);
}

}  // namespace sage_krylov
