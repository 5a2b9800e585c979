#include <bit>
#include <chrono>

#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "polymat/libraries.hpp"

namespace sage_krylov {
namespace {

// The steps are taken in turns of this length, between which other threads may use NTL and interrupts are seen.
constexpr auto turn = std::chrono::milliseconds(10);

// Library(arguments...) makes the modulus current. The polynomials outlive it, but are only freed without it.
template <class Library, class... Arguments>
Polynomial square_and_shift(const Exponent& k, const Polynomial& modulus, const Arguments&... arguments) {
  typename Library::Poly f;
  typename Library::Poly g;
  typename Library::Modulus prepared;
  Polynomial result = Polynomial::one(modulus.field());
  const Index bits = k.bits();
  // It is given the number of bits that are left, and returns how many are left after it.
  const auto take_turn = [&](Index left) {
    const Library library(arguments...);
    if (left == bits) {
      f = library.read(modulus.coefficients());
      NTL::build(prepared, f);
      NTL::set(g);
    }
    const auto end = std::chrono::steady_clock::now() + turn;
    do {
      NTL::SqrMod(g, g, prepared);
      if (!k.bit(--left)) continue;
      if (k.negative) {
        g -= f * (NTL::ConstTerm(g) / NTL::ConstTerm(f));
        g >>= 1;
      } else {
        NTL::MulByXMod(g, g, f);
      }
    } while (left > 0 && std::chrono::steady_clock::now() < end);
    if (left == 0) result = library.write(g);
    return left;
  };
  Index left = bits;
  while (left > 0) {
    with_ntl([&] { left = take_turn(left); });
    report_progress(bits - left, bits);
  }
  return result;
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
  if (field.is_binary()) return square_and_shift<NtlBits>(k, f, field);
  if (field.modulus_bits() <= NTL_SP_NBITS) return square_and_shift<NtlWords>(k, f, field, f.degree());
  return square_and_shift<NtlWide>(k, f, field);
}

}  // namespace sage_krylov
