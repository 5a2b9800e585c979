#include "dense/fields/moduli.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include <bit>
#include <cstring>

#include "dense/entries.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/fields/ntl_numbers.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
// It needs the declarations of nmod_poly.h.
#include <flint/nmod_poly_factor.h>

namespace sage_krylov {
namespace {

bool is_irreducible_by_flint(ConstView f) {
  nmod_poly_t g;
  nmod_poly_init2(g, f.field->modulus()[0], f.cols);
  for (Index u = 0; u < f.cols; ++u) nmod_poly_set_coeff_ui(g, u, get_entry(f, 0, u));
  const bool result = nmod_poly_is_irreducible(g) != 0;
  nmod_poly_clear(g);
  return result;
}

void invert_by_flint(View a, ConstView f) {
  std::vector<std::uint64_t> words(3 * f.cols);
  auto* modulus = reinterpret_cast<Limb*>(words.data());
  widen(words.data(), f);
  widen(&words[f.cols], a);
  nmod_t mod;
  nmod_init(&mod, f.field->modulus()[0]);
  _nmod_poly_invmod(modulus + 2 * f.cols, modulus + f.cols, last_nonzero(a) + 1, modulus, f.cols, mod);
  narrow(a, &words[2 * f.cols]);
}

bool is_irreducible_by_ntl(ConstView f) {
  if (f.field->is_binary()) {
    const Matrix aligned(f);
    return NTL::IterIrredTest(NTL::GF2XFromBytes(aligned.data, aligned.stride)) != 0;
  }
  const NTL::ZZ_pPush push(ntl_context(*f.field));
  NTL::ZZ_pX g;
  g.SetLength(f.cols);
  for (Index u = 0; u < f.cols; ++u) entry_to_ntl(g[u], f.at(0, u));
  return NTL::DetIrredTest(g) != 0;
}

}  // namespace

bool is_probable_prime(std::span<const std::uint64_t> words) {
  const Limbs limbs(words.begin(), words.end());
  mpz_t number;
  return mpz_probab_prime_p(mpz_roinit_n(number, limbs.data(), std::ssize(limbs)), 24) != 0;
}

bool is_irreducible(ConstView f) {
  if (!f.field->is_binary() && !f.field->is_wide()) return is_irreducible_by_flint(f);
  bool result = false;
  with_ntl([&] { result = is_irreducible_by_ntl(f); });
  return result;
}

Matrix reduction_matrix(ConstView f, Index count) {
  const Index d = f.cols - 1;
  const Matrix powers(*f.field, count, d);
  set_entry(powers, 0, 0, 1);
  for (Index u = 1; u < count; ++u) {
    if (u % 64 == 0) poll();
    copy(powers.block(u, 1, 1, d - 1), powers.block(u - 1, 0, 1, d - 1));
    f.field->subtract_outer(powers.row(u), powers.at(u - 1, d - 1), f.col_range(0, d));
  }
  return transposed(powers);
}

// Euclid's algorithm, in which u is g times `a` and v is h times `a`, modulo f. The first step cancels the leading term
// of f, so it does not matter if that term does not fit.
void invert_bits_modulo(View a, ConstView f) {
  const auto degree_of = [](__uint128_t x) -> Index {
    const auto high = static_cast<std::uint64_t>(x >> 64U);
    return (high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<std::uint64_t>(x))) - Index{1};
  };
  __uint128_t u = 0;
  __uint128_t v = 0;
  std::memcpy(&u, f.data, std::min<Index>(f.stride, sizeof u));
  std::memcpy(&v, a.data, a.field->entry_bytes());
  if (v == 0) throw std::invalid_argument("0 has no inverse");
  __uint128_t g = 0;
  __uint128_t h = 1;
  for (Index degree = f.cols - 1; v != 1; degree = degree_of(u)) {
    const Index shift = degree - degree_of(v);
    if (shift < 0) {
      std::swap(u, v);
      std::swap(g, h);
    } else {
      u ^= v << shift;
      g ^= h << shift;
    }
  }
  std::memcpy(a.data, &h, a.field->entry_bytes());
}

// This is Euclid's algorithm too, unless FLINT can do it. Each of the two rows holds a remainder, followed by the
// multiple of `a` that it is modulo f.
void invert_modulo(View a, ConstView f) {
  const Field& field = *f.field;
  if (!field.is_binary() && !field.is_wide() && !is_zero(a)) return invert_by_flint(a, f);
  const Matrix rows(field, 3, 2 * f.cols);
  const View factor = rows.at(2, 0);
  View dividend = rows.row(0);
  View divisor = rows.row(1);
  copy(dividend.col_range(0, f.cols), f);
  copy(divisor.col_range(0, a.cols), a);
  set_entry(divisor, 0, f.cols, 1);
  for (Index top = a.cols;; std::swap(dividend, divisor)) {
    const Index degree = last_nonzero(divisor.col_range(0, top));
    if (degree < 0) throw std::invalid_argument("0 has no inverse");
    copy(factor, divisor.at(0, degree));
    field.invert(factor);
    field.scale(divisor, factor);
    if (degree == 0) return copy(a, divisor.col_range(f.cols, a.cols));
    for (Index shift = top - degree; shift >= 0; --shift) {
      copy(factor, dividend.at(0, degree + shift));
      field.subtract_outer(dividend.cols_from(shift), factor, divisor.col_range(0, divisor.cols - shift));
    }
    top = degree;
  }
}

}  // namespace sage_krylov
