#include "polymat/product.hpp"
// Last, for FLINT's macros.
#include "polymat/flint.hpp"
#include "polymat/libraries.hpp"

namespace sage_krylov {
namespace {

template <class Library>
std::vector<typename Library::Poly> read_entries(const Library& library, const PolyMatrix& a) {
  std::vector<typename Library::Poly> entries;
  for (Index i = 0; i < a.rows(); ++i) {
    const Matrix row = transposed(a.row(i));
    for (Index j = 0; j < a.cols(); ++j) entries.push_back(library.read(row.row(j)));
  }
  return entries;
}

template <class Library>
PolyMatrix multiply_entries(const Library& library, const PolyMatrix& a, const PolyMatrix& b) {
  const auto left = read_entries(library, a);
  const auto right = read_entries(library, b);
  PolyMatrix c = room_for_product(a, b);
  for (Index i = 0; i < c.rows(); ++i) {
    const Matrix row(a.field(), c.cols(), c.lengths()[i]);
    for (Index j = 0; j < c.cols(); ++j) {
      typename Library::Poly total;
      for (Index k = 0; k < a.cols(); ++k) total += left[i * a.cols() + k] * right[k * b.cols() + j];
      const Polynomial entry = library.write(total);
      copy(row.block(j, 0, 1, entry.degree() + 1), entry.coefficients());
    }
    transpose(c.row(i), row);
  }
  c.trim();
  return c;
}

}  // namespace

PolyMatrix product_by_library(const PolyMatrix& a, const PolyMatrix& b) {
  const Field& field = a.field();
  require_polynomial_memory(
      field, static_cast<double>((a.length() + b.length()) * (a.rows() + b.rows()) * (a.cols() + b.cols())));
  if (field.is_binary() || field.is_wide()) {
    return with_ntl_polynomials(field, [&](const auto& library) { return multiply_entries(library, a, b); });
  }
  FlintPolyMatrix c(a.rows(), b.cols(), field.modulus()[0]);
  nmod_poly_mat_mul(c.get(), to_flint(a).get(), to_flint(b).get());
  return from_flint(field, c.get());
}

}  // namespace sage_krylov
