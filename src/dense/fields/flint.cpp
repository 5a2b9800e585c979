#include "dense/entries.hpp"
// Last, for FLINT's macros.
#include "dense/flint.hpp"

namespace sage_krylov {

void require_modulus(const Field& field, std::uint64_t p) {
  if (field.is_wide() || field.degree() > 1 || field.modulus()[0] != p) {
    throw std::invalid_argument("the FLINT matrix has modulus " + std::to_string(p) +
                                ", which is not that of the field");
  }
}

Matrix from_flint(const Field& field, const nmod_mat_t a) {
  require_modulus(field, a->mod.n);
  Matrix result = Matrix::undefined(field, nmod_mat_nrows(a), nmod_mat_ncols(a));
  for (Index i = 0; i < result.rows; ++i) {
    for (Index j = 0; j < result.cols; ++j) set_entry(result, i, j, nmod_mat_entry(a, i, j));
  }
  return result;
}

void to_flint(nmod_mat_t destination, ConstView a) {
  require_modulus(*a.field, destination->mod.n);
  if (nmod_mat_nrows(destination) != a.rows || nmod_mat_ncols(destination) != a.cols) {
    throw std::invalid_argument("the FLINT matrix must be " + std::to_string(a.rows) + " x " + std::to_string(a.cols));
  }
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) nmod_mat_entry(destination, i, j) = get_entry(a, i, j);
  }
}

}  // namespace sage_krylov
