// The polynomial-matrix routines on FLINT's nmod_poly_mat, with the paper's column conventions.
#pragma once

#include "polymat/poly_matrix.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_mat.h>

namespace sage_krylov {

// Owns an nmod_poly_mat.
class FlintPolyMatrix {
 public:
  FlintPolyMatrix(Index rows, Index cols, std::uint64_t p) { nmod_poly_mat_init(&matrix_, rows, cols, p); }
  FlintPolyMatrix(FlintPolyMatrix&& other) noexcept : FlintPolyMatrix(0, 0, nmod_poly_mat_modulus(other.get())) {
    nmod_poly_mat_swap(get(), other.get());
  }
  FlintPolyMatrix(const FlintPolyMatrix&) = delete;
  FlintPolyMatrix& operator=(const FlintPolyMatrix&) = delete;
  ~FlintPolyMatrix() { nmod_poly_mat_clear(&matrix_); }

  nmod_poly_mat_struct* get() { return &matrix_; }
  [[nodiscard]] const nmod_poly_mat_struct* get() const { return &matrix_; }

 private:
  nmod_poly_mat_struct matrix_{};
};

PolyMatrix from_flint(const Field& field, const nmod_poly_mat_t a);
FlintPolyMatrix to_flint(const PolyMatrix& a);

// Each is the function of the same name on the transposes. The Hermite diagonal comes as one column.
FlintPolyMatrix minimal_kernel_basis(const nmod_poly_mat_t f, IndexSpan shift);
FlintPolyMatrix hermite_diagonal(const nmod_poly_mat_t t);
FlintPolyMatrix truncated_inverse(const nmod_poly_mat_t p, IndexSpan orders);
FlintPolyMatrix truncated_product(const nmod_poly_mat_t f, const nmod_poly_mat_t g, IndexSpan orders);

}  // namespace sage_krylov
