// The functions of PlaneLoops, in plain C++ that the compiler can vectorise.
#pragma once

#include <type_traits>

#include "dense/kernels/digits.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
template <class T, bool IsLeftSigned>
struct Planes {
  using Lane = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  static constexpr Size tile_area = tile_size * tile_size;

  // Turns an entry x into d signed digits. Let `offset` be the number whose d digits are all 128. Signed digits can
  // represent every integer from -offset to 256^d - 1 - offset, and either x or x - p is in that range. To find its
  // signed digits, add `offset`, and subtract 128 from each ordinary digit of the sum.
  struct Signer {
    T p, offset = 0, limit = 0;
    Signer(const WordPrime& prime, Size digits) : p(static_cast<T>(prime.p)) {
      for (Size d = 0; d < digits; ++d) {
        offset |= static_cast<T>(Lane{128} << (8 * d));
        limit |= static_cast<T>(Lane{127} << (8 * d));
      }
    }
    T operator()(T x) const { return static_cast<T>(static_cast<T>(x - (x > limit ? p : 0) + offset) ^ offset); }
  };

  static Size digits_of(const WordPrime& prime) { return sizeof(T) <= 2 ? sizeof(T) : prime.bytes; }

  static void split_left(std::uint32_t* planes, Size step, const void* row, Size count, const WordPrime& prime) {
    const T* __restrict a = static_cast<const T*>(row);
    const Size digits = digits_of(prime);
    const Signer signer(prime, digits);
    for (Size d = 0; d < digits; ++d) {
      auto* __restrict plane = reinterpret_cast<std::uint8_t*>(planes + d * step);
      for (Size k = 0; k < count; ++k) {
        plane[k] = static_cast<std::uint8_t>((IsLeftSigned ? signer(a[k]) : a[k]) >> (8 * d));
      }
    }
  }

  static void split_right(std::uint32_t* planes, Size step, const void* rows, Size stride, Size lanes,
                          const WordPrime& prime) {
    const Size digits = digits_of(prime);
    const Signer signer(prime, digits);
    for (Size lane = 0; lane < lanes; ++lane) {
      T entries[lane_digits][tile_size];
      for (Size k = 0; k < lane_digits; ++k) {
        const T* row = reinterpret_cast<const T*>(static_cast<const char*>(rows) + (lane * lane_digits + k) * stride);
        __builtin_prefetch(reinterpret_cast<const char*>(row) + 128);
        for (Size j = 0; j < tile_size; ++j) entries[k][j] = signer(row[j]);
      }
      for (Size d = 0; d < digits; ++d) {
        auto* __restrict plane = reinterpret_cast<std::uint8_t*>(planes + d * step + lane * tile_size);
        for (Size j = 0; j < tile_size; ++j) {
          for (Size k = 0; k < lane_digits; ++k) {
            plane[lane_digits * j + k] = static_cast<std::uint8_t>(entries[k][j] >> (8 * d));
          }
        }
      }
    }
  }

  // If p has one byte, there is one sum. It has at most 2048 terms, each below 128 p in absolute value. Its quotient by
  // p is therefore below 2^18, and single precision finds that quotient to within 1/8.
  static void fold_in_floats(void* tile, Size stride, Size rows, const std::int32_t* __restrict sums, bool keep,
                             int sign, const WordPrime& prime) {
    const auto p = static_cast<std::int16_t>(prime.p);
    const float inverse = 1 / static_cast<float>(p);
    for (Size i = 0; i < rows; ++i, sums += tile_size) {
      T values[tile_size];
      for (Size j = 0; j < tile_size; ++j) {
        const auto quotient = __builtin_bit_cast(std::uint32_t, static_cast<float>(sums[j]) * inverse + float_rounder);
        const auto r = static_cast<std::int16_t>(static_cast<std::uint32_t>(sums[j]) - quotient * p);
        values[j] = static_cast<T>(r + (r < 0 ? p : 0));
      }
      store(reinterpret_cast<T*>(static_cast<char*>(tile) + i * stride), values, keep, sign, static_cast<T>(p));
    }
  }

  // This is Horner's rule in doubles, with a reduction at every second step. The values stay below 2^49 in absolute
  // value, so they are exact.
  template <Size Weights>
  static void fold_in_doubles(void* tile, Size stride, Size rows, const std::int32_t* __restrict sums, bool keep,
                              int sign, const WordPrime& prime) {
    const auto p = static_cast<double>(prime.p);
    const double inverse = 1 / p;
    const auto modulus = static_cast<T>(prime.p);
    for (Size i = 0; i < rows; ++i, sums += tile_size) {
      T* __restrict c = reinterpret_cast<T*>(static_cast<char*>(tile) + i * stride);
      T values[tile_size];
      for (Size j = 0; j < tile_size; ++j) {
        double x = sums[(Weights - 1) * tile_area + j];
#pragma GCC unroll 8
        for (Size s = Weights - 2; s >= 0; --s) {
          x = 256 * x + sums[s * tile_area + j];
          if (s % 2 == 0 && s > 0) x = reduced(x, p, inverse);
        }
        // Adding the rounder leaves the two's complement of the remainder in the low bits.
        const double shifted = reduced(x, p, inverse) + double_rounder;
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

  static void store(T* c, const T* values, bool keep, int sign, T p) {
    update_entries(c, values, tile_size, keep, sign, p);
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
      fold_in_words<2 * Bytes - 1>(tile, stride, rows, sums, keep, sign, prime);
    } else {
      fold_in_doubles<2 * Bytes - 1>(tile, stride, rows, sums, keep, sign, prime);
    }
  }

  static constexpr PlaneLoops table{split_left, split_right, fold<>};
};

template <bool IsLeftSigned>
constexpr PlaneLoops plane_loops[4] = {
    Planes<std::uint8_t, IsLeftSigned>::table, Planes<std::uint16_t, IsLeftSigned>::table,
    Planes<std::uint32_t, IsLeftSigned>::table, Planes<std::uint64_t, IsLeftSigned>::table};
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace
}  // namespace sage_krylov
