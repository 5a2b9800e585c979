#include "polymat/polynomial.hpp"

#include "dense/product.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "polymat/libraries.hpp"

namespace sage_krylov {
namespace {

// operation(library, f, g), on the library's own polynomials.
template <class Operation>
Polynomial compute(const Polynomial& f, const Polynomial& g, const Operation& operation) {
  poll();
  require_polynomial_memory(f.field(), static_cast<double>(f.degree() + g.degree()));
  return with_library(f.field(), [&](const auto& library) {
    return library.write(operation(library, library.read(f.coefficients()), library.read(g.coefficients())));
  });
}

Polynomial remainder_at_once(const Polynomial& f, const Polynomial& g) {
  return compute(f, g, [](const auto& library, const auto& a, const auto& b) { return library.remainder(a, b); });
}

}  // namespace

Polynomial::Polynomial(ConstView coefficients)
    : coefficients_(coefficients.col_range(0, last_nonzero(coefficients) + 1)) {}

Polynomial Polynomial::one(const Field& field) { return Polynomial(Matrix::identity(field, 1)); }

Polynomial Polynomial::from_relation(ConstView coefficients) {
  const Matrix row(*coefficients.field, 1, coefficients.cols + 1);
  subtract(row.col_range(0, coefficients.cols), coefficients);
  set_entry(row, 0, coefficients.cols, 1);
  return Polynomial(row);
}

Polynomial Polynomial::monic() const {
  Polynomial result(*this);
  if (degree() < 0) return result;
  const Matrix leading(coefficients().at(0, degree()));
  field().invert(leading);
  field().scale(result.coefficients_, leading);
  return result;
}

Indices degrees_of(const Polynomials& polynomials) {
  Indices degrees;
  for (const Polynomial& f : polynomials) degrees.push_back(f.degree());
  return degrees;
}

int compare(const Polynomial& f, const Polynomial& g) {
  if (f.degree() != g.degree()) return f.degree() < g.degree() ? -1 : 1;
  return std::memcmp(f.coefficients().data, g.coefficients().data, f.coefficients().stride);
}

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  return compute(f, g, [](const auto& library, const auto& a, const auto& b) { return library.multiply(a, b); });
}

Polynomial operator/(const Polynomial& f, const Polynomial& g) {
  return compute(f, g, [](const auto& library, const auto& a, const auto& b) { return library.quotient(a, b); });
}

// A long f is reduced from the top, piece by piece, since the libraries cannot be interrupted.
Polynomial operator%(const Polynomial& f, const Polynomial& g) {
  if (f.degree() < g.degree()) return f;
  const Index piece = std::max(2 * g.degree(), cutoffs.library_length / std::ssize(f.field().modulus()));
  if (f.degree() <= 2 * piece) return remainder_at_once(f, g);
  const Matrix work(f.coefficients());
  Index end = work.cols;
  for (; end > 2 * piece; end -= piece) {
    const View top = work.col_range(end - piece - g.degree(), piece + g.degree());
    const Polynomial rest = remainder_at_once(Polynomial(top), g);
    set_zero(top);
    copy(top.col_range(0, rest.degree() + 1), rest.coefficients());
  }
  return remainder_at_once(Polynomial(work.col_range(0, end)), g);
}

Polynomial inverse_modulo(const Polynomial& f, const Polynomial& g) {
  return compute(f % g, g, [](const auto& library, const auto& a, const auto& b) { return library.inverse(a, b); });
}

Polynomial gcd(const Polynomial& f, const Polynomial& g) {
  return compute(f, g, [](const auto& library, const auto& a, const auto& b) { return library.gcd(a, b); });
}

}  // namespace sage_krylov
