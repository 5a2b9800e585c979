// The functions of EntryLoops, in plain C++ that the compiler can vectorise. The file of each kernel compiles its own
// copy for its own instruction set. To keep those copies apart, everything here has internal linkage and calls no
// inline function from another header.
#pragma once

#include <type_traits>

#include "dense/products/kernels/kernel.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): see above

// Montgomery's reduction: returns x / 2^64 modulo p, for x < 2^64 p.
inline std::uint64_t redc(__uint128_t x, const WordPrime& prime) {
  const std::uint64_t quotient = static_cast<std::uint64_t>(x) * prime.montgomery;
  const auto high = static_cast<std::uint64_t>(x >> 64U);
  const auto excess = static_cast<std::uint64_t>(static_cast<__uint128_t>(quotient) * prime.p >> 64U);
  return high - excess + (prime.p & -static_cast<std::uint64_t>(high < excess));
}

// NOLINTBEGIN(modernize-avoid-c-arrays)
template <class T, int LaneDigits>
struct Loops {
  using Size = std::ptrdiff_t;
  using Lane = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  using Digit = std::conditional_t<LaneDigits == 4, std::uint8_t, std::uint16_t>;
  using Half = std::conditional_t<sizeof(T) == 1, std::uint16_t, T>;
  using Full =
      std::conditional_t<sizeof(T) <= 2, std::uint32_t, std::conditional_t<sizeof(T) == 4, std::uint64_t, __uint128_t>>;
  static constexpr unsigned width = 8 * sizeof(Half);
  static constexpr int lane_bits = 32 / LaneDigits;
  static constexpr Size tile_area = tile_size * tile_size;

  static T sum(T a, T b, T p) { return static_cast<T>(a + b - (a >= static_cast<T>(p - b) ? p : 0)); }
  static T difference(T a, T b, T p) { return static_cast<T>(a - b + (a < b ? p : 0)); }

  // c[j] = update(c[j], a[j]). The last block overlaps the one before it, which spares a scalar loop for the rest.
  template <class Update>
  static void update_all(T* __restrict c, const T* __restrict a, Size count, Update update) {
    constexpr Size block = sizeof(T) == 8 ? 1 : 32;
    if (count < block) {
      for (Size j = 0; j < count; ++j) c[j] = update(c[j], a[j]);
      return;
    }
    T last[block];
    for (Size j = 0; j < block; ++j) last[j] = update(c[count - block + j], a[count - block + j]);
    const Size whole = (count - 1) / block * block;
    for (Size j = 0; j < whole; ++j) c[j] = update(c[j], a[j]);
    for (Size j = 0; j < block; ++j) c[count - block + j] = last[j];
  }

  template <T (*Operation)(T, T, T)>
  static void combine(void* c, const void* a, Size count, const WordPrime& prime) {
    const auto p = static_cast<T>(prime.p);
    update_all(static_cast<T*>(c), static_cast<const T*>(a), count, [p](T x, T y) { return Operation(x, y, p); });
  }

  // Adds a s / R modulo p to c, by Montgomery's method with R = 2^width. The quotient q is chosen so that a s and q p
  // have the same low half. The difference of their high halves is then a s / R modulo p. If this function were
  // inlined, the compiler would no longer see that its multiplications need only the width of Half.
  [[gnu::noinline]] static void add_montgomery_multiple(T* c, const T* a, Size count, Half s, Half s_over_p, Half p) {
    update_all(c, a, count, [=](T x, Half y) {
      const auto quotient = static_cast<Half>(static_cast<Lane>(y) * s_over_p);
      const auto high = static_cast<Half>(static_cast<Full>(y) * s >> width);
      const auto excess = static_cast<Half>(static_cast<Full>(quotient) * p >> width);
      const auto term = static_cast<Half>(high - excess + (high < excess ? p : 0));
      return sum(x, static_cast<T>(term), static_cast<T>(p));
    });
  }

  static void add_multiple(void* c, const void* a, Size count, std::uint64_t scalar, const WordPrime& prime) {
    const auto p = static_cast<Half>(prime.p);
    const auto s = static_cast<Half>(width == 64 ? redc(static_cast<__uint128_t>(scalar) * prime.weights[2], prime)
                                                 : (static_cast<Full>(scalar) << width) % p);
    add_montgomery_multiple(static_cast<T*>(c), static_cast<const T*>(a), count, s,
                            static_cast<Half>(s * prime.montgomery), p);
  }

  // Turns an entry x into d signed digits of w bits. Let `offset` be the number whose d digits are all 2^(w-1). Signed
  // digits can represent every integer from -offset to 2^(w d) - 1 - offset, and either x or x - p is in that range. To
  // find its signed digits, add `offset`, and subtract 2^(w-1) from each ordinary digit of the sum.
  struct Signer {
    T p, offset = 0, limit = 0;
    Signer(const WordPrime& prime, int bits, Size digits) : p(static_cast<T>(prime.p)) {
      for (Size d = 0; d < digits; ++d) {
        offset |= static_cast<T>(Lane{1} << (bits * d + bits - 1));
        limit |= static_cast<T>(((Lane{1} << (bits - 1)) - 1) << (bits * d));
      }
    }
    T operator()(T x) const { return static_cast<T>(static_cast<T>(x - (x > limit ? p : 0) + offset) ^ offset); }
  };

  static Size right_planes(const WordPrime& prime) { return sizeof(T) <= 2 ? sizeof(T) : prime.bytes; }

  static void split_left(std::uint32_t* planes, Size step, const void* row, Size count, const WordPrime& prime) {
    const T* __restrict a = static_cast<const T*>(row);
    const Size digits = (right_planes(prime) * 8 + lane_bits - 1) / lane_bits;
    const Signer signer(prime, lane_bits, digits);
    for (Size d = 0; d < digits; ++d) {
      auto* __restrict plane = reinterpret_cast<Digit*>(planes + d * step);
      for (Size k = 0; k < count; ++k) {
        plane[k] = static_cast<Digit>((LaneDigits == 4 ? a[k] : signer(a[k])) >> (lane_bits * d));
      }
    }
  }

  static void split_right(std::uint32_t* planes, Size step, const void* rows, Size stride, Size lanes,
                          const WordPrime& prime) {
    const Size digits = right_planes(prime);
    const Signer signer(prime, 8, digits);
    for (Size lane = 0; lane < lanes; ++lane) {
      T entries[LaneDigits][tile_size];
      for (Size k = 0; k < LaneDigits; ++k) {
        const T* row = reinterpret_cast<const T*>(static_cast<const char*>(rows) + (lane * LaneDigits + k) * stride);
        __builtin_prefetch(row + 128 / sizeof(T));
        for (Size j = 0; j < tile_size; ++j) entries[k][j] = signer(row[j]);
      }
      for (Size d = 0; d < digits; ++d) {
        auto* __restrict plane = reinterpret_cast<Digit*>(planes + d * step + lane * tile_size);
        for (Size j = 0; j < tile_size; ++j) {
          for (Size k = 0; k < LaneDigits; ++k) {
            // NOLINTNEXTLINE(bugprone-signed-char-misuse): the digit is meant to keep its sign
            plane[LaneDigits * j + k] = static_cast<Digit>(static_cast<std::int8_t>(entries[k][j] >> (8 * d)));
          }
        }
      }
    }
  }

  static constexpr Size weights_for(Size bytes) {
    return LaneDigits == 4 ? 2 * bytes - 1 : bytes + (bytes - 1) / 2 * 2;
  }

  // If p has one byte, there is one sum. It has at most 2048 terms, each below 128 p in absolute value. Its quotient by
  // p is therefore below 2^18, and single precision finds that quotient to within 1/8.
  static void fold_in_floats(void* tile, Size stride, Size rows, const std::int32_t* __restrict sums, bool keep,
                             int sign, const WordPrime& prime) {
    constexpr float rounder = 0x1.8p23F;
    const auto p = static_cast<std::int16_t>(prime.p);
    const float inverse = 1 / static_cast<float>(p);
    for (Size i = 0; i < rows; ++i, sums += tile_size) {
      T values[tile_size];
      for (Size j = 0; j < tile_size; ++j) {
        const auto quotient = __builtin_bit_cast(std::uint32_t, static_cast<float>(sums[j]) * inverse + rounder);
        const auto r = static_cast<std::int16_t>(static_cast<std::uint32_t>(sums[j]) - quotient * p);
        values[j] = static_cast<T>(r + (r < 0 ? p : 0));
      }
      store(reinterpret_cast<T*>(static_cast<char*>(tile) + i * stride), values, keep, sign, static_cast<T>(p));
    }
  }

  // This is Horner's rule in doubles, with a reduction at every second step. The values stay below 2^49 in absolute
  // value, so they are exact. The rounded quotient is close enough to leave a remainder below p in absolute value.
  template <Size Weights>
  static void fold_in_doubles(void* tile, Size stride, Size rows, const std::int32_t* __restrict sums, bool keep,
                              int sign, const WordPrime& prime) {
    constexpr double rounder = 0x1.8p52;
    const auto p = static_cast<double>(prime.p);
    const double inverse = 1 / p;
    const auto modulus = static_cast<T>(prime.p);
    const auto reduce = [&](double x) { return x - ((x * inverse + rounder) - rounder) * p; };
    for (Size i = 0; i < rows; ++i, sums += tile_size) {
      T* __restrict c = reinterpret_cast<T*>(static_cast<char*>(tile) + i * stride);
      T values[tile_size];
      for (Size j = 0; j < tile_size; ++j) {
        double x = sums[(Weights - 1) * tile_area + j];
#pragma GCC unroll 8
        for (Size s = Weights - 2; s >= 0; --s) {
          x = 256 * x + sums[s * tile_area + j];
          if (s % 2 == 0 && s > 0) x = reduce(x);
        }
        // Adding the rounder leaves the two's complement of the remainder in the low bits.
        const double shifted = reduce(x) + rounder;
        if constexpr (sizeof(T) == 4) {
          const auto r = static_cast<std::int64_t>(__builtin_bit_cast(std::uint64_t, shifted) << 13U) >> 13;
          values[j] = static_cast<T>(r + (r < 0 ? modulus : 0));
        } else {
          const auto r = static_cast<std::int32_t>(__builtin_bit_cast(std::uint64_t, shifted));
          values[j] = static_cast<T>(r + (r < 0 ? modulus : 0));
        }
      }
      store(c, values, keep, sign, modulus);
    }
  }

  // Each group of four sums is combined into a number below 2^56 in absolute value, and adding 2^57 makes it positive.
  // The weighted total of those numbers is below 2^61 p, so one Montgomery reduction is enough.
  template <Size Weights>
  static void fold_in_words(void* tile, Size stride, Size rows, const std::int32_t* __restrict sums, bool keep,
                            int sign, const WordPrime& shared) {
    const WordPrime prime = shared;
    for (Size i = 0; i < rows; ++i, sums += tile_size) {
      std::int64_t parts[4][tile_size];
      for (Size part = 0; part < 4; ++part) {
        for (Size j = 0; j < tile_size; ++j) {
          std::int64_t x = std::int64_t{1} << 57;
          for (Size s = 0; s < 4; ++s) {
            if (4 * part + s < Weights) x += std::int64_t{sums[(4 * part + s) * tile_area + j]} * (1 << (8 * s));
          }
          parts[part][j] = x;
        }
      }
      T values[tile_size];
      for (Size j = 0; j < tile_size; ++j) {
        __uint128_t total = prime.bias;
        for (Size part = 0; part < 4; ++part) {
          total += static_cast<__uint128_t>(static_cast<std::uint64_t>(parts[part][j])) * prime.weights[part];
        }
        values[j] = redc(total, prime);
      }
      store(reinterpret_cast<T*>(static_cast<char*>(tile) + i * stride), values, keep, sign, prime.p);
    }
  }

  static void store(T* __restrict c, const T* __restrict values, bool keep, int sign, T p) {
    if (!keep) {
      for (Size j = 0; j < tile_size; ++j) c[j] = values[j];
    } else if (sign > 0) {
      for (Size j = 0; j < tile_size; ++j) c[j] = sum(c[j], values[j], p);
    } else {
      for (Size j = 0; j < tile_size; ++j) c[j] = difference(c[j], values[j], p);
    }
  }

  template <Size Bytes = sizeof(T)>
  static void fold(void* tile, Size stride, Size rows, const std::int32_t* sums, bool keep, int sign,
                   const WordPrime& prime) {
    if constexpr (2 * (Bytes - 1) > sizeof(T)) {
      if (prime.bytes < Bytes) return fold<Bytes - 1>(tile, stride, rows, sums, keep, sign, prime);
    }
    if constexpr (sizeof(T) == 1) {
      fold_in_floats(tile, stride, rows, sums, keep, sign, prime);
    } else if constexpr (sizeof(T) == 8) {
      fold_in_words<weights_for(Bytes)>(tile, stride, rows, sums, keep, sign, prime);
    } else {
      fold_in_doubles<weights_for(Bytes)>(tile, stride, rows, sums, keep, sign, prime);
    }
  }

  static constexpr EntryLoops table{combine<sum>, combine<difference>, add_multiple, split_left, split_right, fold<>};
};

template <int LaneDigits>
constexpr EntryLoops entry_loops[4] = {Loops<std::uint8_t, LaneDigits>::table, Loops<std::uint16_t, LaneDigits>::table,
                                       Loops<std::uint32_t, LaneDigits>::table,
                                       Loops<std::uint64_t, LaneDigits>::table};
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace
}  // namespace sage_krylov
