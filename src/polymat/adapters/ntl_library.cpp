// The adapters to NTL's polynomials over prime fields.
#include "polymat/adapters/ntl_library.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include "polymat/adapters/adapters.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

class NtlBinaryLibrary final : public NtlLibrary<NtlBits> {
 public:
  [[nodiscard]] double term_cycles(const Field& /*field*/, Index /*length*/) const override {
    return costs::library_binary_term;
  }
  [[nodiscard]] double squaring_cycles(const Field& /*field*/, Index degree) const override {
    return costs::binary_squaring_call + static_cast<double>(degree);
  }
};

}  // namespace

const PolynomialLibrary& ntl_binary_library() {
  static const auto* const library = new NtlBinaryLibrary();
  return *library;
}

const PolynomialLibrary& ntl_wide_library() {
  static const auto* const library = new NtlLibrary<NtlWide>();
  return *library;
}

Polynomial ntl_power_of_x(const Exponent& k, const Polynomial& f) {
  if (f.field().modulus_bits() > NTL_SP_NBITS) return ntl_wide_library().power_of_x(k, f);
  return square_and_shift<NtlWords>(k, f, f.field(), f.degree());
}

Polynomial ntl_recurrence_polynomial(ConstView terms) {
  if (terms.field->modulus_bits() > NTL_SP_NBITS) return ntl_wide_library().recurrence_polynomial(terms);
  return recurrence_in<NtlWords>(terms, *terms.field, terms.cols);
}

}  // namespace sage_krylov
