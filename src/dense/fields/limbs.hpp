// Natural numbers as arrays of 64-bit words, which GMP calls limbs. The least significant one comes first.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <vector>

#include "dense/matrix.hpp"

namespace sage_krylov {

using Limb = mp_limb_t;
using Limbs = std::vector<Limb>;
static_assert(sizeof(Limb) == 8);

// Returns 1 / x modulo 2^64 for an odd x. Each step of Newton's method doubles the number of correct bits.
constexpr std::uint64_t inverse_modulo_word(std::uint64_t x) {
  std::uint64_t inverse = x;
  for (int step = 0; step < 5; ++step) inverse *= 2 - x * inverse;
  return inverse;
}

inline void multiply_by_word(Limbs& x, Limb factor) {
  if (const Limb carry = mpn_mul_1(x.data(), x.data(), std::ssize(x), factor); carry != 0) x.push_back(carry);
}

// The result has as many limbs as p.
inline Limbs remainder_of(Limbs x, const Limbs& p) {
  x.resize(std::max(x.size(), p.size()));
  Limbs quotient(x.size() - p.size() + 1);
  mpn_tdiv_qr(quotient.data(), x.data(), 0, x.data(), std::ssize(x), p.data(), std::ssize(p));
  x.resize(p.size());
  return x;
}

// The arithmetic of single entries modulo a p of two limbs or more.
struct LongModulus {
  explicit LongModulus(std::span<const std::uint64_t> words) : p(words.begin(), words.end()), size(std::ssize(words)) {}

  [[nodiscard]] Limb* entry(View a, Index i, Index j) const { return a.row_as<Limb>(i) + j * size; }
  [[nodiscard]] const Limb* entry(ConstView a, Index i, Index j) const { return a.row_as<Limb>(i) + j * size; }
  // Makes room for a number of 2 size + 1 limbs, followed by room for a product or a quotient.
  [[nodiscard]] Limbs scratch() const { return Limbs(4 * size + 4); }

  void update(Limb* c, const Limb* value, Update how) const {
    if (how == Update::assign) {
      std::copy_n(value, size, c);
    } else if (how == Update::subtract) {
      if (mpn_sub_n(c, c, value, size) != 0) mpn_add_n(c, c, p.data(), size);
    } else if (mpn_add_n(c, c, value, size) != 0 || mpn_cmp(c, p.data(), size) >= 0) {
      mpn_sub_n(c, c, p.data(), size);
    }
  }

  // Updates c with the number in the first `length` limbs of the scratch space `work`, which it destroys.
  void update_reduced(Limb* c, Limbs& work, Index length, Update how) const {
    mpn_tdiv_qr(work.data() + 2 * size + 1, work.data(), 0, work.data(), length, p.data(), size);
    update(c, work.data(), how);
  }

  const Limbs p;
  const Index size;
};

}  // namespace sage_krylov
