// The three formats in which tile_scheme.hpp packs entries and keeps totals: bytes, halves of 16 bits, and doubles.
//
// The balanced form of an entry is the number from -h to h that is congruent to it, where h is p / 2 rounded
// down.
#pragma once

#include <type_traits>

#include "dense/kernels/tile_scheme.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

template <class T>
std::make_signed_t<T> balanced(T x, T p) {
  return static_cast<std::make_signed_t<T>>(x - (x > static_cast<T>(p / 2) ? p : 0));
}

// Turns an integer below p in absolute value, where p < 2^32, into an entry from 0 to p - 1. After the rounder has been
// added, bit 51 is set unless the integer is negative. Compilers do not vectorise a comparison of doubles here.
template <class T>
T entry_of(double x, std::uint32_t p) {
  const auto bits = __builtin_bit_cast(std::uint64_t, x + double_rounder);
  return static_cast<T>(bits + (p & ((bits >> 51U & 1U) - 1)));
}

// Returns x modulo p, where |x| <= 2^20 p and p < 2^16. The roundings in single precision move the quotient by at most
// 3/16 before it is rounded to an integer. So the remainder is below p in absolute value before its sign is mended.
template <class T>
T entry_of(std::int32_t x, const Modulus& modulus) {
  const auto quotient =
      __builtin_bit_cast(std::uint32_t, static_cast<float>(x) * modulus.float_inverse + float_rounder) -
      __builtin_bit_cast(std::uint32_t, float_rounder);
  const std::uint32_t r = static_cast<std::uint32_t>(x) - quotient * modulus.p;
  const std::uint32_t raised = r + modulus.p;
  return static_cast<T>(r < raised ? r : raised);
}

// The number of terms, each at most `term` in absolute value, whose sum is sure to be at most `room`.
constexpr Size terms_within(std::uint64_t room, std::uint64_t term) { return static_cast<Size>(room / term); }

// Entries are bytes, and are balanced on the right. Whether they are balanced on the left depends on the instruction.
// The registers hold sums of 16 bits, and a total has 32 bits. It has at most 2048 terms, each below 128 p in absolute
// value, so it is below 2^18 p.
template <bool IsLeftSigned>
struct ByteFormat {
  using Left = std::uint8_t;
  using Right = std::int8_t;
  using Total = std::int32_t;
  static constexpr Size parts = 1;
  static constexpr Size group = 4;
  static constexpr Size greatest_steps = 2048 / group;

  static Left left(std::uint8_t x, std::uint8_t p) { return IsLeftSigned ? static_cast<Left>(balanced(x, p)) : x; }
  static Right right(std::uint8_t x, std::uint8_t p) { return balanced(x, p); }

  template <class T>
  static T entry(const Total* total, const Modulus& modulus) {
    return entry_of<T>(*total, modulus);
  }
};

// Entries are balanced numbers of 16 bits, and the registers hold sums of 32 bits. A total S has two parts of 32 bits.
// The low part is S modulo 2^32. The high part adds up the sums after each has been shifted down by 16 bits.
struct HalfFormat {
  using Left = std::int16_t;
  using Right = std::int16_t;
  using Total = std::int32_t;
  static constexpr Size parts = 2;
  static constexpr Size group = 2;
  static constexpr Size greatest_steps = 1024 / group;

  template <class T>
  static Left left(T x, T p) {
    return balanced<std::uint16_t>(x, p);
  }
  template <class T>
  static Right right(T x, T p) {
    return left(x, p);
  }

  // A step adds two products, each at most h^2 < 2^30.
  static Size period(std::uint64_t p) { return terms_within(INT32_MAX, 2 * (p / 2) * (p / 2)); }

  // There are at most 512 sums in a total, and only one if p < 2^11. Each loses less than 2^16 in the high part, so S
  // is 2^16 times that part, plus less than 2^25, or less than 2^16 for such a small p. Since |S| < 2^8 p^2, single
  // precision finds the quotient of 2^16 times the high part by p to within 5. Subtracting that multiple of p from S
  // leaves less than 2^16 p, and less than 2^26, so the low part alone gives the difference exactly.
  template <class T>
  static T entry(const Total* total, const Modulus& modulus) {
    if constexpr (sizeof(T) == 1) return entry_of<T>(*total, modulus);  // |S| < 2^24, so the low part is S
    const float scaled = 65536 * modulus.float_inverse;
    const auto quotient = static_cast<std::int32_t>(static_cast<float>(total[batch_entries]) * scaled);
    const auto rest = static_cast<std::uint32_t>(*total) - static_cast<std::uint32_t>(quotient) * modulus.p;
    return entry_of<T>(static_cast<std::int32_t>(rest), modulus);
  }
};

// Entries are balanced doubles, which hold every integer up to 2^53. With two Parts, an entry of the left factor is
// written as 2^16 x + y, where x and y are at most 2^15 in absolute value, and each of them has its own sums. A carry
// reduces the total modulo p. This is a whole Unit, since any processor has these instructions.
template <Size Parts, int Rows, int Vectors>
struct DoubleUnit {
  struct Left {
    double part[Parts];  // NOLINT(modernize-avoid-c-arrays)
  };
  struct Sum {
    Doubles part[Parts];  // NOLINT(modernize-avoid-c-arrays)
  };
  using Right = double;
  using Total = double;
  static constexpr Size parts = Parts;
  static constexpr Size group = 1;
  static constexpr int rows = Rows;
  static constexpr int vectors = Vectors;
  static constexpr Size lanes = vector_bytes / sizeof(double);
  static constexpr Size greatest_steps = 512;

  template <class T>
  static Left left(T x, T p) {
    const double whole = right(x, p);
    if constexpr (Parts == 1) {
      return {whole};
    } else {
      const double high = (whole * 0x1p-16 + double_rounder) - double_rounder;
      return {whole - 0x1p16 * high, high};
    }
  }
  template <class T>
  static Right right(T x, T p) {
    return balanced<std::uint32_t>(x, p);
  }

  // The total is below p before a carry, and `reduced` needs another p of room. Its second condition holds because a
  // panel has so few steps.
  static Size period(std::uint64_t p) {
    return terms_within((std::uint64_t{1} << 53U) - 2 * p, (Parts == 1 ? p / 2 : 32768) * (p / 2));
  }

  static Left broadcast(const std::uint8_t* left) { return *reinterpret_cast<const Left*>(left); }
  static Doubles load(const Right* right) { return *reinterpret_cast<const Doubles*>(right); }

  template <bool IsFirst>
  static void add(Sum& sum, const Left& left, Doubles right) {
    for (Size t = 0; t < Parts; ++t) sum.part[t] = IsFirst ? left.part[t] * right : sum.part[t] + left.part[t] * right;
  }

  static void carry(Total* totals, const Sum& sum, const Modulus& modulus) {
    for (Size t = 0; t < Parts; ++t) {
      Doubles& total = *reinterpret_cast<Doubles*>(totals + t * batch_entries);
      total = reduced(total + sum.part[t], modulus.real, modulus.inverse);
    }
  }

  template <class T>
  static T entry(const Total* total, const Modulus& modulus) {
    const double x =
        Parts == 1 ? *total : reduced(*total + 0x1p16 * total[batch_entries], modulus.real, modulus.inverse);
    return entry_of<T>(x, modulus.p);
  }
};

}  // namespace
}  // namespace sage_krylov
