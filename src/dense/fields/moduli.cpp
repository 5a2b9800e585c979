#include "dense/fields/moduli.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include "dense/entries.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/fields/ntl_numbers.hpp"
// FLINT defines macros that standard headers must not see.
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

// Euclid's algorithm. Each of the two rows holds a remainder, followed by the multiple of `a` that it is modulo f.
void invert_modulo(View a, ConstView f) {
  const Field& field = *f.field;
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
