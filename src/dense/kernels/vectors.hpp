// The vectors of the instruction set that is being compiled for, and the small functions that all loops share.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

using Size = std::ptrdiff_t;

// The build asks for 512 bits part by part, since the user's own flags may allow AVX-512 in the other parts too.
#if defined(SAGE_KRYLOV_LONG_VECTORS)
constexpr Size vector_bytes = 64;
#elif defined(__AVX__)
constexpr Size vector_bytes = 32;
#else
constexpr Size vector_bytes = 16;
#endif

// GCC and Clang turn arithmetic on these into vector instructions, on any processor that has them.
using Doubles [[gnu::vector_size(vector_bytes), gnu::may_alias]] = double;
using Words [[gnu::vector_size(vector_bytes), gnu::may_alias]] = std::uint64_t;

constexpr Size least(Size a, Size b) { return a < b ? a : b; }
constexpr Size parts_of(Size total, Size part) { return (total + part - 1) / part; }

inline Words load_words(const void* from) {
  Words x;
  __builtin_memcpy(&x, from, sizeof x);
  return x;
}
inline void store_words(void* to, Words x) { __builtin_memcpy(to, &x, sizeof x); }

// Without this, GCC reorders a long sum so that it runs out of registers.
[[gnu::always_inline]] inline void keep_in_register([[maybe_unused]] Words& x) {
#if defined(__x86_64__)
  asm("" : "+v"(x));
#elif defined(__aarch64__)
  asm("" : "+w"(x));
#endif
}

// Read 8 words as a square of cells, where a row is a word and a cell has `Cell` bits. If the cells are single bits,
// there are eight such squares side by side. This transposes the squares, in each lane if the words are vectors.
template <Size Cell, Size Half = 4, class Word>
[[gnu::always_inline]] inline void transpose_cells(Word* words) {
  constexpr std::uint64_t mask = ~std::uint64_t{0} / ((std::uint64_t{1} << (Cell * Half)) + 1);
#pragma GCC unroll 8
  for (Size i = 0; i < 8; ++i) {
    if ((i & Half) != 0) continue;
    const Word differ = (words[i] >> (Cell * Half) ^ words[i + Half]) & mask;
    words[i] ^= differ << (Cell * Half);
    words[i + Half] ^= differ;
  }
  if constexpr (Half > 1) transpose_cells<Cell, Half / 2>(words);
}

// The sum and the difference of two numbers from 0 to p - 1, modulo p.
template <class T>
T modular_sum(T a, T b, T p) {
  return static_cast<T>(a + b - (a >= static_cast<T>(p - b) ? p : 0));
}
template <class T>
T difference(T a, T b, T p) {
  return static_cast<T>(a - b + (a < b ? p : 0));
}

// Sets c to keep * c + sign * values. The sign is 1 unless `keep` holds.
template <class T>
[[gnu::always_inline]] inline void update_entries(T* __restrict c, const T* __restrict values, Size count, bool keep,
                                                  int sign, T p) {
  if (!keep) {
    __builtin_memcpy(c, values, count * sizeof(T));
  } else if (sign > 0) {
#pragma GCC unroll 1
    for (Size j = 0; j < count; ++j) c[j] = modular_sum(c[j], values[j], p);
  } else {
#pragma GCC unroll 1
    for (Size j = 0; j < count; ++j) c[j] = difference(c[j], values[j], p);
  }
}

// Adding one of these to a number below a third of it in absolute value rounds that number to an integer, and leaves
// the integer in the low bits of the sum.
constexpr float float_rounder = 0x1.8p23F;
constexpr double double_rounder = 0x1.8p52;

// A number below 2^52, as a double, is these bits with the number in their low part, less 2^52.
constexpr auto integer_exponent = __builtin_bit_cast(std::uint64_t, 0x1p52);

// Returns a number that is congruent to the integer x modulo p, and is below p in absolute value. `inverse` is 1 / p.
// It needs |x| <= 2^53 - p and |x| < 2^50 p. The computed quotient is then off by less than 1/4 before it is rounded
// and by less than 3/4 after, and its product with p is exact.
template <class Real>
Real reduced(Real x, double p, double inverse) {
  return x - ((x * inverse + double_rounder) - double_rounder) * p;
}

// Montgomery's reduction: returns x / 2^64 modulo p, for x < 2^64 p.
inline std::uint64_t redc(__uint128_t x, const WordPrime& prime) {
  const std::uint64_t quotient = static_cast<std::uint64_t>(x) * prime.montgomery;
  const auto high = static_cast<std::uint64_t>(x >> 64U);
  const auto excess = static_cast<std::uint64_t>(static_cast<__uint128_t>(quotient) * prime.p >> 64U);
  return high - excess + (prime.p & -static_cast<std::uint64_t>(high < excess));
}

}  // namespace
}  // namespace sage_krylov
