// Copies between the library's polynomial matrices and flat lists of Sage's polynomials, row after row.
// Everything here needs the interpreter lock, and throws Interrupted once a Python exception is set.
#pragma once

#include "polymat/poly_matrix.hpp"
#include "polynomial_storage.hpp"
#include "references.hpp"

namespace sage_krylov::bridge {

// The numbers of coefficients in a matrix, and in a PolyMatrix that holds it or its transpose.
struct Terms {
  double own, by_rows, by_columns;
};

// Converts the polynomials of one ring.
class PolynomialRing {
 public:
  // full(n) returns a polynomial of n coefficients, each as long as a coefficient can be. Adding zero to it must make a
  // new polynomial. A coefficient takes at most `term_bytes` in Sage. The field must outlive this object.
  PolynomialRing(const Field& field, const PolynomialLayout& layout, PyObject* zero, PyObject* full, double term_bytes);

  // The list has rows x cols polynomials of the ring.
  [[nodiscard]] Terms count_terms(PyObject* list, Index rows, Index cols) const;
  [[nodiscard]] PolyMatrix read(PyObject* list, Index rows, Index cols, bool transposed) const;
  [[nodiscard]] PyObject* write(const PolyMatrix& a, bool transposed) const;

 private:
  [[nodiscard]] Indices lengths_in(PyObject* list, Index rows, Index cols) const;

  const Field& field_;
  PolynomialLayout layout_;
  Reference zero_, full_;
  double term_bytes_;
};

}  // namespace sage_krylov::bridge
