// The operations on rows of entries modulo a p above 2^64. There are two classes with the same functions. The first
// takes any p and calls GMP. The second takes an odd p of two words, for which a call costs more than the arithmetic.
#pragma once

#include <array>

#include "dense/cutoffs.hpp"
#include "dense/fields/limbs.hpp"

namespace sage_krylov {

class LongRows : public LongModulus {
 public:
  using LongModulus::LongModulus;

  // The cycles to add an entry, and to add a term to a dot product.
  [[nodiscard]] double addition_cycles() const {
    return costs::wide_addition + costs::wide_added_word * static_cast<double>(size);
  }
  [[nodiscard]] double term_cycles() const {
    return static_cast<double>(costs::wide_term + costs::wide_word_product * size * size);
  }

  void update_row(Limb* c, const Limb* a, Index count, Update how) const {
    for (Index j = 0; j < count; ++j) update(c + j * size, a + j * size, how);
  }

  // Updates c with scalar times a. The two rows may be the same one.
  void update_with_multiple(Limb* c, const Limb* a, Index count, const Limb* scalar, Update how) const {
    Limbs work = scratch();
    for (Index j = 0; j < count; ++j) {
      mpn_mul_n(work.data(), a + j * size, scalar, size);
      update_reduced(c + j * size, work, 2 * size, how);
    }
  }

  // Puts the dot product of a row and a column, as an integer of 2 size + 1 limbs, into the scratch space `work`.
  void dot_product(Limbs& work, ConstView row, ConstView column) const {
    Limb* term = work.data() + 2 * size + 1;
    std::fill(work.data(), term, 0);
    for (Index k = 0; k < row.cols; ++k) {
      mpn_mul_n(term, entry(row, 0, k), entry(column, k, 0), size);
      work[2 * size] += mpn_add_n(work.data(), work.data(), term, 2 * size);
    }
  }
};

class TwoWordRows : public LongModulus {
 public:
  explicit TwoWordRows(std::span<const std::uint64_t> words) : LongModulus(words), p_(load(p.data())) {
    inverse_ = inverse_modulo_word(p[0]);
    inverse_ *= 2 - p_ * inverse_;
    shift_ = load(remainder_of({0, 0, 0, 0, 1}, p).data());
  }

  [[nodiscard]] static double addition_cycles() { return costs::two_word_addition; }
  [[nodiscard]] static double term_cycles() { return costs::two_word_term; }

  void update_row(Limb* c, const Limb* a, Index count, Update how) const {
    update_each(c, count, how, [&](Index j) { return load(a + 2 * j); });
  }

  void update_with_multiple(Limb* c, const Limb* a, Index count, const Limb* scalar, Update how) const {
    const Factor factor = factor_of(times(load(scalar), factor_of(shift_)));
    update_each(c, count, how, [&](Index j) { return times(load(a + 2 * j), factor); });
  }

  // The products of words of the weights 1, 2^64 and 2^128 have their own sums, each with a count of its carries.
  static void dot_product(Limbs& work, ConstView row, ConstView column) {
    std::array<Number, 3> sums{};
    std::array<Limb, 3> carries{};
    const auto add = [&](Index weight, Limb x, Limb y) {
      carries[weight] += __builtin_add_overflow(sums[weight], Number{x} * y, &sums[weight]) ? 1 : 0;
    };
    const Limb* x = row.row_as<Limb>(0);
    for (Index k = 0; k < row.cols; ++k, x += 2) {
      const Limb* y = column.row_as<Limb>(k);
      add(0, x[0], y[0]);
      add(1, x[0], y[1]);
      add(1, x[1], y[0]);
      add(2, x[1], y[1]);
    }
    Number total = 0;
    for (Index w = 0; w < 5; ++w, total >>= 64U) {
      if (w < 3) total += low(sums[w]);
      if (w >= 1 && w < 4) total += high(sums[w - 1]);
      if (w >= 2) total += carries[w - 2];
      work[w] = low(total);
    }
  }

 private:
  using Number = __uint128_t;
  struct Factor {
    Number value, over_p;  // the second is the first divided by p, modulo 2^128
  };

  static Limb low(Number x) { return static_cast<Limb>(x); }
  static Limb high(Number x) { return static_cast<Limb>(x >> 64U); }
  static Number load(const Limb* from) { return from[0] | Number{from[1]} << 64U; }

  // The upper 128 bits of x y.
  static Number upper_product(Number x, Number y) {
    const Number first = Number{low(x)} * high(y) + high(Number{low(x)} * low(y));
    const Number second = Number{high(x)} * low(y) + low(first);
    return Number{high(x)} * high(y) + high(first) + high(second);
  }

  // Returns x - y modulo p, where that difference is at least -p and is below p. A branch would be unpredictable.
  [[nodiscard]] Number difference(Number x, Number y) const {
    const Limb mask = -static_cast<Limb>(x < y);
    return x - y + ((low(p_) & mask) | Number{high(p_) & mask} << 64U);
  }

  // Montgomery's product x y / 2^128 modulo p. The multiple of p has the same lower 128 bits as x y.
  [[nodiscard]] Factor factor_of(Number y) const { return {y, y * inverse_}; }
  [[nodiscard]] Number times(Number x, const Factor& y) const {
    return difference(upper_product(x, y.value), upper_product(x * y.over_p, p_));
  }

  template <class Value>
  void update_each(Limb* c, Index count, Update how, const Value& value) const {
    for (Index j = 0; j < count; ++j, c += 2) {
      Number x = value(j);
      if (how != Update::assign) x = difference(load(c), how == Update::add ? p_ - x : x);
      c[0] = low(x);
      c[1] = high(x);
    }
  }

  Number p_;
  Number inverse_;  // 1 / p modulo 2^128
  Number shift_;    // 2^256 modulo p
};

}  // namespace sage_krylov
