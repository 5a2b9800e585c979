// Rows of coefficients as NTL's three kinds of polynomials over extension fields. The classes are used like those of
// ntl_polynomials.hpp.
#pragma once

#include <NTL/GF2EX.h>
#include <NTL/ZZ_pEX.h>
#include <NTL/lzz_pEX.h>

#include "dense/extension.hpp"
#include "polymat/adapters/ntl_polynomials.hpp"

namespace sage_krylov {

// The defining polynomial and the elements are polynomials of `PrimeRing`. `Element` is NTL's type for an element.
template <class PrimeRing, class Element, class PolyModulus>
class NtlExtension {
 public:
  using Poly = typename Element::poly_type;
  using Modulus = PolyModulus;
  // The kept context must meet the same transforms each time, so the prime ring is made ready for any degree.
  NtlExtension(const Field& field, Index /*degree*/)
      : prime_ring_(field.prime_field(), Index{1} << NTL_FFTMaxRoot), push_(context(field)) {}

  [[nodiscard]] static Poly read(ConstView row) {
    const Matrix coefficients = coefficients_of(row);
    Poly f;
    f.SetLength(row.cols);
    for (Index j = 0; j < row.cols; ++j) f[j].LoopHole() = PrimeRing::read(coefficients.row(j));
    f.normalize();
    return f;
  }

  static void write(View row, const Poly& f) {
    const Matrix coefficients(row.field->prime_field(), row.cols, row.field->degree());
    for (Index j = 0; j <= NTL::deg(f); ++j) PrimeRing::write(coefficients.row(j), NTL::rep(f[j]));
    set_coefficients(row, coefficients);
  }

 private:
  // The last context is kept, as in ntl_context. The prime must be NTL's current one.
  static typename Element::context_type context(const Field& field) {
    static NTL_THREAD_LOCAL std::vector<std::uint64_t> known;
    static NTL_THREAD_LOCAL typename Element::context_type last;
    const ConstView f = field.defining_polynomial();
    std::vector<std::uint64_t> key(f.cols * f.field->entry_words());
    widen(key.data(), f);
    key.insert(key.end(), field.modulus().begin(), field.modulus().end());
    key.push_back(f.cols);
    if (key != known) {
      last = typename Element::context_type(PrimeRing::read(f));
      known = std::move(key);
    }
    return last;
  }

  PrimeRing prime_ring_;
  typename Element::push_type push_;
};

using NtlBitExtension = NtlExtension<NtlBits, NTL::GF2E, NTL::GF2EXModulus>;
using NtlWordExtension = NtlExtension<NtlWords, NTL::zz_pE, NTL::zz_pEXModulus>;
using NtlWideExtension = NtlExtension<NtlWide, NTL::ZZ_pE, NTL::ZZ_pEXModulus>;

}  // namespace sage_krylov
