// The adapters to NTL's polynomials over extension fields.
#include <NTL/GF2EXFactoring.h>
#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>

#include "polymat/adapters/adapters.hpp"
#include "polymat/adapters/ntl_extensions.hpp"
#include "polymat/adapters/ntl_library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/minimal_recurrence.hpp"

namespace sage_krylov {
namespace {

template <class Ring>
class NtlExtensionLibrary final : public NtlLibrary<Ring> {
 public:
  // Here NTL would take quadratic time, and ten times as long for a few thousand terms.
  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override { return minimal_recurrence(terms); }

  // NTL multiplies by way of one polynomial over the prime field, in which each coefficient takes 2 k - 1 places.
  [[nodiscard]] double term_cycles(const Field& field, Index length) const override {
    const Field& prime_field = field.prime_field();
    const Index places = 2 * field.degree() - 1;
    return costs::library_element +
           static_cast<double>(places) * polynomial_library(prime_field).term_cycles(prime_field, places * length);
  }

  [[nodiscard]] double squaring_cycles(const Field& field, Index degree) const override {
    const Field& prime_field = field.prime_field();
    return costs::squaring_element * static_cast<double>(degree) +
           polynomial_library(prime_field).squaring_cycles(prime_field, (2 * field.degree() - 1) * degree);
  }
};

template <class Ring>
const PolynomialLibrary& library_for() {
  static const auto* const library = new NtlExtensionLibrary<Ring>();
  return *library;
}

}  // namespace

const PolynomialLibrary& ntl_extension_library(const Field& field) {
  if (field.prime_field().is_binary()) return library_for<NtlBitExtension>();
  return field.modulus_bits() <= NTL_SP_NBITS ? library_for<NtlWordExtension>() : library_for<NtlWideExtension>();
}

}  // namespace sage_krylov
