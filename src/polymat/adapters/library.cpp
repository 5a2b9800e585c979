#include <cmath>

#include "dense/fields/limbs.hpp"
#include "polymat/adapters/adapters.hpp"
#include "polymat/cutoffs.hpp"

namespace sage_krylov {

double PolynomialLibrary::term_cycles(const Field& field, Index length) const {
  const double logarithm = std::log2(static_cast<double>(length) + 1);
  const auto bits = static_cast<double>(field.modulus_bits() + costs::library_spare_bits);
  return costs::library_term_bit * bits * logarithm * logarithm;
}

double PolynomialLibrary::squaring_cycles(const Field& field, Index degree) const {
  const auto words = static_cast<double>(field.entry_words());
  return costs::squaring_term * (static_cast<double>(degree) + costs::squaring_call) * words * words;
}

const PolynomialLibrary& polynomial_library(const Field& field) {
  if (field.degree() > 1) return ntl_extension_library(field);
  if (field.is_binary()) return ntl_binary_library();
  return field.is_wide() ? ntl_odd_library(field) : flint_word_library();
}

Exponent order_of(const Field& field) {
  const Limbs p(field.modulus().begin(), field.modulus().end());
  Limbs order = p;
  for (Index u = 1; u < field.degree(); ++u) {
    Limbs next(order.size() + p.size());
    mpn_mul(next.data(), order.data(), std::ssize(order), p.data(), std::ssize(p));
    if (next.back() == 0) next.pop_back();
    order = std::move(next);
  }
  return {{order.begin(), order.end()}};
}

void require_polynomial_memory(const Field& field, double length) {
  constexpr double bytes_per_word = 128;  // this leaves room for the fast Fourier transforms of the libraries
  // Over an extension field, they transform 2 k - 1 coefficients of the prime field in place of each element.
  const Field& prime_field = field.prime_field();
  const Index places = 2 * field.degree() - 1;
  const Index words = prime_field.is_binary() ? ceil_div(places, 64) : places * prime_field.entry_words();
  require_memory(length * bytes_per_word * static_cast<double>(words));
}

}  // namespace sage_krylov
