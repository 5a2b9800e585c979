// The functions of polymat/fq_nmod.hpp. An element of FLINT is an nmod_poly.
#include "dense/extension.hpp"
// Last, for FLINT's macros.
#include "dense/flint.hpp"
#include "polymat/adapters/flint_polynomials.hpp"
#include "polymat/fq_nmod.hpp"

namespace sage_krylov {
namespace {

Polynomial monic_modulus(const Field& prime_field, const fq_nmod_ctx_t context) {
  const nmod_poly_struct* f = fq_nmod_ctx_modulus(context);
  require_modulus(prime_field, f->mod.n);
  const Matrix row = Matrix::undefined(prime_field, 1, f->length);
  row_from_flint(row, f);
  return Polynomial(row).monic();
}

void require_context(const Field& field, const fq_nmod_ctx_t context) {
  const Polynomial f = monic_modulus(field.prime_field(), context);
  if (f.degree() != field.degree() || (f.degree() > 1 && !equal(f.coefficients(), field.defining_polynomial()))) {
    throw std::invalid_argument("the FLINT context has another defining polynomial than the field");
  }
}

void read_row(View row, const fq_nmod_struct* entries) {
  const Matrix coefficients(row.field->prime_field(), row.cols, row.field->degree());
  for (Index j = 0; j < row.cols; ++j) {
    if (entries[j].length > coefficients.cols) throw std::invalid_argument("an entry of FLINT is not reduced");
    row_from_flint(coefficients.row(j), &entries[j]);
  }
  set_coefficients(row, coefficients);
}

void write_row(fq_nmod_struct* entries, ConstView row) {
  const Matrix coefficients = coefficients_of(row);
  for (Index j = 0; j < row.cols; ++j) row_to_flint(&entries[j], coefficients.row(j));
}

}  // namespace

std::shared_ptr<const Field> field_of(const fq_nmod_ctx_t context) {
  const auto prime_field = Field::make(fq_nmod_ctx_modulus(context)->mod.n);
  const Polynomial f = monic_modulus(*prime_field, context);
  return f.degree() == 1 ? prime_field : make_extension_field(prime_field, f.coefficients());
}

Matrix from_flint(const Field& field, const fq_nmod_mat_t a, const fq_nmod_ctx_t context) {
  require_context(field, context);
  Matrix result = Matrix::undefined(field, a->r, a->c);
  for (Index i = 0; !result.empty() && i < result.rows; ++i) read_row(result.row(i), fq_nmod_mat_entry(a, i, 0));
  return result;
}

Polynomial from_flint(const Field& field, const fq_nmod_poly_t f, const fq_nmod_ctx_t context) {
  require_context(field, context);
  const Matrix row = Matrix::undefined(field, 1, f->length);
  read_row(row, f->coeffs);
  return Polynomial(row);
}

void to_flint(fq_nmod_mat_t destination, ConstView a, const fq_nmod_ctx_t context) {
  require_context(*a.field, context);
  if (destination->r != a.rows || destination->c != a.cols) {
    throw std::invalid_argument("the FLINT matrix must be " + std::to_string(a.rows) + " x " + std::to_string(a.cols));
  }
  for (Index i = 0; !a.empty() && i < a.rows; ++i) write_row(fq_nmod_mat_entry(destination, i, 0), a.row(i));
}

void to_flint(fq_nmod_poly_t destination, const Polynomial& f, const fq_nmod_ctx_t context) {
  require_context(f.field(), context);
  fq_nmod_poly_zero(destination, context);
  fq_nmod_poly_fit_length(destination, f.degree() + 1, context);
  write_row(destination->coeffs, f.coefficients());
  destination->length = f.degree() + 1;
}

}  // namespace sage_krylov
