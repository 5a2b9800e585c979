// The polynomial-matrix routines on FLINT's nmod_poly_mat, with the paper's column conventions.
#pragma once

#include <optional>

#include "polymat/normal_forms.hpp"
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

// So are these. Bases and forms consist of columns, and a transformation U gives A U. An order or a list of points
// belongs to a row of F. Relations are taken modulo the columns of M, a division gives A = B Q + R, and a series X has
// A X = B.
FlintPolyMatrix minimal_approximant_basis(const nmod_poly_mat_t f, IndexSpan orders, IndexSpan shift, Form form);
FlintPolyMatrix minimal_interpolant_basis(const nmod_poly_mat_t f, std::span<const std::uint64_t> points,
                                          IndexSpan counts, IndexSpan shift, Form form);
FlintPolyMatrix minimal_kernel_basis(const nmod_poly_mat_t f, IndexSpan shift, Form form);
FlintPolyMatrix minimal_relation_basis(const nmod_poly_mat_t f, const nmod_poly_mat_t m, IndexSpan shift, Form form);
// The transformation is computed unless its pointer is null.
FlintPolyMatrix popov_form(const nmod_poly_mat_t a, IndexSpan shift, Form form,
                           FlintPolyMatrix* transformation = nullptr);
FlintPolyMatrix hermite_form(const nmod_poly_mat_t a, FlintPolyMatrix* transformation = nullptr);
// The invariant factors come as one column, and the determinant as a matrix of size 1 x 1.
FlintPolyMatrix invariant_factors(const nmod_poly_mat_t a);
FlintPolyMatrix determinant(const nmod_poly_mat_t a);
Index rank(const nmod_poly_mat_t a);
FlintPolyMatrix inverse_series(const nmod_poly_mat_t a, Index order);
std::optional<FlintPolyMatrix> solve_right_series(const nmod_poly_mat_t a, const nmod_poly_mat_t b, Index order);
// Returns Q and R.
std::optional<std::pair<FlintPolyMatrix, FlintPolyMatrix>> divide(const nmod_poly_mat_t a, const nmod_poly_mat_t b);
// This is the product A B itself.
FlintPolyMatrix product(const nmod_poly_mat_t a, const nmod_poly_mat_t b);

}  // namespace sage_krylov
