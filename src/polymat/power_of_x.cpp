#include <bit>

#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "polymat/libraries.hpp"

namespace sage_krylov {
namespace {

template <class Library>
Polynomial square_and_shift(const Library& library, const Exponent& k, const Polynomial& modulus) {
  const auto f = library.read(modulus.coefficients());
  const typename Library::Modulus prepared(f);
  typename Library::Poly g;
  NTL::set(g);
  const Index bits = k.bits();
  for (Index i = bits - 1; i >= 0; --i) {
    report_progress(bits - i, bits);
    NTL::SqrMod(g, g, prepared);
    if (!k.bit(i)) continue;
    if (k.negative) {
      g -= f * (NTL::ConstTerm(g) / NTL::ConstTerm(f));
      g >>= 1;
    } else {
      NTL::MulByXMod(g, g, f);
    }
  }
  return library.write(g);
}

}  // namespace

Index Exponent::bits() const {
  Index words = std::ssize(magnitude);
  while (words > 0 && magnitude[words - 1] == 0) --words;
  return words == 0 ? 0 : 64 * words - std::countl_zero(magnitude[words - 1]);
}

// NTL serves every field here: its transforms make a modular squaring several times faster than FLINT's.
Polynomial power_of_x(const Exponent& k, const Polynomial& f) {
  const Field& field = f.field();
  if (f.degree() == 0) return Polynomial(Matrix(field, 1, 0));
  if (k.negative && k.bits() > 0 && is_zero(f.coefficients().at(0, 0))) {
    throw SingularMatrix("the matrix is singular, so it has no negative power");
  }
  const Phase phase("polynomial powering");
  require_polynomial_memory(field, 4 * static_cast<double>(f.degree()));
  if (field.is_binary()) return square_and_shift(NtlBits(field), k, f);
  if (field.modulus_bits() <= NTL_SP_NBITS) return square_and_shift(NtlWords(field, f.degree()), k, f);
  return square_and_shift(NtlWide(field), k, f);
}

}  // namespace sage_krylov
