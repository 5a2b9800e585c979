// The adapters to NTL's polynomials over prime fields.
#include "polymat/adapters/ntl_library.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "polymat/adapters/adapters.hpp"
#include "polymat/cutoffs.hpp"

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

const PolynomialLibrary& ntl_odd_library(const Field& field) {
  static const auto* const words = new NtlLibrary<NtlWords>();
  static const auto* const wide = new NtlLibrary<NtlWide>();
  if (field.modulus_bits() > NTL_SP_NBITS) return *wide;
  return *words;
}

}  // namespace sage_krylov
