// The functions of SparseLoops. A unit computes one strip of one row of the result, with its sums in registers.
#pragma once

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#include <type_traits>

#include "dense/kernels/sparse.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why
namespace sparse {

// NOLINTBEGIN(modernize-avoid-c-arrays)
using Word = std::uint64_t;

// A strip of that many bytes, as `count` vectors with lanes of the type T.
template <class T, Size Bytes>
struct Strip {
  static constexpr Size size = least(Bytes, vector_bytes);
  static constexpr Size count = Bytes / size;
  using Vector [[gnu::vector_size(size)]] = T;

  static Vector load(const void* from, Size v) {
    Vector x;
    __builtin_memcpy(&x, static_cast<const char*>(from) + v * size, size);
    return x;
  }
  static void store(void* to, Size v, Vector x) { __builtin_memcpy(static_cast<char*>(to) + v * size, &x, size); }
};

// Multiplies the low halves of lanes of 64 bits.
template <bool IsSigned, class V>
V product_of_halves(V a, V b) {
#if defined(__AVX512F__)
  if constexpr (sizeof(V) == 64)
    return V(IsSigned ? _mm512_mul_epi32(__m512i(a), __m512i(b)) : _mm512_mul_epu32(__m512i(a), __m512i(b)));
#endif
#if defined(__AVX2__)
  if constexpr (sizeof(V) == 32)
    return V(IsSigned ? _mm256_mul_epi32(__m256i(a), __m256i(b)) : _mm256_mul_epu32(__m256i(a), __m256i(b)));
  if constexpr (sizeof(V) == 16)
    return V(IsSigned ? _mm_mul_epi32(__m128i(a), __m128i(b)) : _mm_mul_epu32(__m128i(a), __m128i(b)));
#elif defined(__ARM_NEON)
  if constexpr (sizeof(V) == 16) {
    const uint32x2_t x = vmovn_u64(uint64x2_t(a));
    const uint32x2_t y = vmovn_u64(uint64x2_t(b));
    return IsSigned ? V(vmull_s32(vreinterpret_s32_u32(x), vreinterpret_s32_u32(y))) : V(vmull_u32(x, y));
  }
#endif
  using Half = std::conditional_t<IsSigned, std::int32_t, std::uint32_t>;
  for (Size lane = 0; lane < Size{sizeof(V) / 8}; ++lane)
    a[lane] = static_cast<Word>(static_cast<Half>(a[lane])) * static_cast<Word>(static_cast<Half>(b[lane]));
  return a;
}

// The entries of one row of the matrix, with the strip of the block that they read.
template <class Value>
struct Row {
  const std::uint32_t* columns;
  const Value* values;
  Size length;
  const std::uint8_t* x;
  Size stride;
  bool adds;

  template <class T = std::uint8_t>
  [[nodiscard]] const T* source(Size k) const {
    return reinterpret_cast<const T*>(x + columns[k] * stride);
  }
  // A large block is not in the cache, so each entry asks for the strip of a later one.
  void prefetch(Size k) const { __builtin_prefetch(source(k + sparse_lookahead)); }
};

// Calls compute(row of the result, row of the matrix) for each row of the run. A value takes `size` items.
template <class Value, class Compute>
[[gnu::always_inline]] inline void for_each_row(const SparseRun run, const SparseBlocks blocks, Size size,
                                                const Compute& compute) {
  Row<Value> row{run.columns, reinterpret_cast<const Value*>(run.values), run.length, blocks.x, blocks.bytes, run.adds};
  for (Size r = 0; r < run.rows; ++r, row.columns += run.length, row.values += size * run.length)
    compute(blocks.y + run.targets[r] * blocks.bytes, row);
}

// The same for each strip of that many bytes.
template <class Value, class Compute>
[[gnu::always_inline]] inline void for_each_strip(const SparseRun& run, const SparseBlocks& blocks, Size size,
                                                  Size bytes, const Compute& compute) {
  for_each_row<Value>(run, blocks, size, [&](std::uint8_t* y, Row<Value> row) {
    for (const std::uint8_t* end = y + row.stride; y < end; y += bytes, row.x += bytes) compute(y, row);
  });
}

// Takes the widest strip of which a row is a whole number. The last of the sizes divides every row.
template <class Unit, Size Bytes, Size... Narrower>
void by_widest_strip(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  if constexpr (sizeof...(Narrower) > 0) {
    if (blocks.bytes % Bytes != 0) return by_widest_strip<Unit, Narrower...>(run, blocks, prime);
  }
  Unit::template multiply<Bytes>(run, blocks, prime);
}

struct Bits {
  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& /*prime*/) {
    using S = Strip<std::conditional_t<Bytes >= 8, Word, std::uint8_t>, Bytes>;
    for_each_strip<std::uint8_t>(run, blocks, 0, Bytes, [](std::uint8_t* y, const Row<std::uint8_t>& row) {
      typename S::Vector sums[S::count]{};
      for (Size k = 0; k < row.length; ++k) {
        row.prefetch(k);
        for (Size v = 0; v < S::count; ++v) sums[v] ^= S::load(row.source(k), v);
      }
      for (Size v = 0; v < S::count; ++v) S::store(y, v, row.adds ? sums[v] ^ S::load(y, v) : sums[v]);
    });
  }
};

// Entries of the type T, which has e bits. A lane has twice as many, and serves the even entries or the odd ones. It
// sums the products with overflow, and a second lane sums their high halves. Together those give the true sum.
template <class T, class Lane>
struct Narrow {
  static constexpr int e = 8 * sizeof(T);
  static constexpr Lane mask = static_cast<T>(-1);

  template <class V>
  static V times(V a, V b) {
    if constexpr (e == 32 && !std::is_integral_v<V>) return product_of_halves<false>(a, b);
    return (a & mask) * (b & mask);
  }

  // Returns high + low / 2^e modulo p, as a number that is positive and exceeds `high` by at most p.
  template <class V>
  static V reduced(V high, V low, V p, V inverse) {
    return high + p - (times(times(low, inverse), p) >> e);
  }

  // Returns the sum divided by 2^(2 e), plus `old`, modulo p.
  template <class V>
  static V finished(V all, V high, V old, V p, V inverse) {
    const V low = all - (high << e);
    const V once = reduced<V>(high + (low >> e), low, p, inverse);
    V twice = reduced<V>(once >> e, once, p, inverse);
    twice = (twice >= p ? twice - p : twice) + old;
    return twice >= p ? twice - p : twice;
  }

  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    using S = Strip<Lane, Bytes>;
    using V = typename S::Vector;
    const V p = V{} + static_cast<Lane>(prime.p[0]);
    const V inverse = V{} + static_cast<T>(prime.montgomery);
    for_each_strip<T>(run, blocks, 1, Bytes, [=](std::uint8_t* y, const Row<T>& row) {
      V all[S::count][2]{};
      V high[S::count][2]{};
      for (Size k = 0; k < row.length; ++k) {
        row.prefetch(k);
        const V value = V(typename Strip<T, Bytes>::Vector{} + row.values[k]);
        for (Size v = 0; v < S::count; ++v) {
          const V x = S::load(row.source(k), v);
          const V terms[2] = {times(x, value), times<V>(x >> e, value)};
          for (int odd = 0; odd < 2; ++odd) {
            all[v][odd] += terms[odd];
            high[v][odd] += terms[odd] >> e;
          }
        }
      }
      for (Size v = 0; v < S::count; ++v) {
        const V old = row.adds ? S::load(y, v) : V{};
        S::store(y, v,
                 finished<V>(all[v][0], high[v][0], old & mask, p, inverse) |
                     finished<V>(all[v][1], high[v][1], old >> e, p, inverse) << e);
      }
    });
  }

  template <Size Bytes>
    requires(Bytes == sizeof(T))
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    for_each_strip<T>(run, blocks, 1, Bytes, [p = *prime.p, inverse = prime.montgomery](std::uint8_t* to, auto& row) {
      Word all = 0;
      Word high = 0;
      for (Size k = 0; k < row.length; ++k) {
        const Word term = Word{*row.template source<T>(k)} * row.values[k];
        all += term;
        if constexpr (e == 32) high += term >> e;
      }
      T& y = *reinterpret_cast<T*>(to);
      y = static_cast<T>(finished<Word>(all, high, row.adds ? y : 0, p, inverse));
    });
  }
};

// Entries of one word, whose sums fit in two.
struct OneWord {
  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& given) {
    const WordPrime prime{given.p[0], 8, given.montgomery, {}, 0};
    for_each_strip<Word>(run, blocks, 1, Bytes, [&](std::uint8_t* to, const Row<Word>& row) {
      __uint128_t sums[Bytes / 8]{};
      for (Size k = 0; k < row.length; ++k) {
        row.prefetch(k);
        for (Size j = 0; j < Bytes / 8; ++j) sums[j] += __uint128_t{row.values[k]} * row.source<Word>(k)[j];
      }
      auto* y = reinterpret_cast<Word*>(to);
      for (Size j = 0; j < Bytes / 8; ++j) {
        const Word sum = redc(redc(sums[j], prime), prime);
        y[j] = row.adds ? modular_sum(sum, y[j], prime.p) : sum;
      }
    });
  }
};

// y = a + sign * b for numbers of that many words. Returns the carry, which has the same sign.
[[gnu::always_inline]] inline std::int64_t combine_words(Word* y, const Word* a, int sign, const Word* b, Size words) {
  __int128_t carry = 0;
  for (Size i = 0; i < words; ++i, carry >>= 64) {
    carry += sign > 0 ? __int128_t{a[i]} + b[i] : __int128_t{a[i]} - b[i];
    y[i] = static_cast<Word>(carry);
  }
  return static_cast<std::int64_t>(carry);
}

// Reduces a number below 2 p, which has the bit `top` above its words.
[[gnu::always_inline]] inline void reduce_once(Word* y, std::int64_t top, const Word* p, Word* spare, Size words) {
  const bool is_below = top + combine_words(spare, y, -1, p, words) < 0;
  for (Size i = 0; i < words; ++i) y[i] = is_below ? y[i] : spare[i];
}

// Entries of `Fixed` words, or of any number if that is 0. The sum and the multiple of p that Montgomery's reduction
// adds to it are computed together, one word at a time from the lowest.
template <Size Fixed>
void multiply_long(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  const Size w = Fixed > 0 ? Fixed : prime.words;
  for_each_strip<Word>(run, blocks, w, 8 * w, [&](std::uint8_t* to, const Row<Word>& row) {
    Word local[2 * Fixed + 1];
    Word* quotient = Fixed > 0 ? local : blocks.scratch;
    Word* result = quotient + w + 1;
    __uint128_t sum = 0;
    Word carries = 0;
    const auto add = [&](Word a, Word b) { carries += __builtin_add_overflow(sum, __uint128_t{a} * b, &sum) ? 1 : 0; };
#pragma GCC unroll 9
    for (Size s = 0; s <= 2 * w; ++s) {
      const Size first = s < w ? 0 : s - w + 1;
      for (Size k = 0; k < row.length && first < w; ++k) {
        if (s == 0) row.prefetch(k);
        for (Size i = first; i <= least(s, w - 1); ++i) add(row.values[k * w + i], row.source<Word>(k)[s - i]);
      }
      for (Size i = first; i < least(s, w + 1); ++i) add(quotient[i], prime.p[s - i]);
      if (s <= w) add(quotient[s] = -static_cast<Word>(sum) * prime.montgomery, prime.p[0]);
      if (s > w) result[s - w - 1] = static_cast<Word>(sum);
      sum = sum >> 64U | __uint128_t{carries} << 64U;
      carries = 0;
    }
    reduce_once(result, static_cast<std::int64_t>(sum), prime.p, quotient, w);
    auto* y = reinterpret_cast<Word*>(to);
    if (row.adds) reduce_once(result, combine_words(result, result, 1, y, w), prime.p, quotient, w);
    for (Size i = 0; i < w; ++i) y[i] = result[i];
  });
}

inline void multiply_words(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  constexpr SparseLoop loops[] = {multiply_long<0>, multiply_long<1>, multiply_long<2>, multiply_long<3>,
                                  multiply_long<4>};
  loops[prime.words <= 4 ? prime.words : 0](run, blocks, prime);
}

// With small values, each half of a word has its own sum and needs no carry. The absolute values in a row add up to
// less than 2^29, so the sums stay below 2^61, and a double gives the quotient of their total by p within 2^-20.
struct Small {
  template <Size Bytes>
  [[gnu::always_inline]] static void sum_halves(Word* lows, Word* highs, const std::uint8_t* y,
                                                const Row<std::int32_t>& row) {
    using S = Strip<Word, Bytes>;
    using V = typename S::Vector;
    V low[S::count]{};
    V high[S::count]{};
    Word total = 0;
    // The products are signed, so 2^31 is taken from each half, and is made up for at the end.
    for (Size k = 0; k < row.length; ++k) {
      row.prefetch(k);
      total += row.values[k];
      const V value = V(typename Strip<std::int32_t, Bytes>::Vector{} + row.values[k]);
      for (Size v = 0; v < S::count; ++v) {
        const V x = S::load(row.source(k), v) ^ 0x8000000080000000U;
        low[v] += product_of_halves<true>(x, value);
        high[v] += product_of_halves<true, V>(x >> 32U, value);
      }
    }
    for (Size v = 0; v < S::count; ++v) {
      const V old = row.adds ? S::load(y, v) : V{};
      S::store(lows, v, low[v] + (total << 31U) + (old & 0xffffffffU));
      S::store(highs, v, high[v] + (total << 31U) + (old >> 32U));
    }
  }

  // The quotient is rounded down, but with a slight bias upwards. So it is right, or in rare cases 1 too large.
  template <Size Fixed>
  static void reduce(Word* y, const std::int64_t* lows, const std::int64_t* highs, Size count, const SparsePrime prime) {
    const Size w = Fixed > 0 ? Fixed : prime.words;
    for (const Word* end = y + count; y < end; y += w, lows += w, highs += w) {
      const auto word = [&](Size i) { return static_cast<double>(lows[i]) + 0x1p32 * static_cast<double>(highs[i]); };
      const double estimate = (w > 1 ? word(w - 1) + 0x1p-64 * word(w - 2) : word(0)) * prime.top_share;
      const std::int64_t quotient = static_cast<std::int64_t>(estimate + (0x1p31 + 0x1p-12)) - (1L << 31);
      std::int64_t carry = 0;
      for (Size i = 0; i < w; ++i) {
        const std::int64_t low = lows[i] - quotient * static_cast<std::int64_t>(prime.p[i] & 0xffffffffU) + carry;
        const std::int64_t high = highs[i] - quotient * static_cast<std::int64_t>(prime.p[i] >> 32U) + (low >> 32);
        y[i] = static_cast<std::uint32_t>(low) | static_cast<Word>(high) << 32U;
        carry = high >> 32;
      }
      if (carry < 0) [[unlikely]]
        combine_words(y, y, 1, prime.p, w);
    }
  }

  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    constexpr decltype(&reduce<0>) reducers[] = {reduce<0>, reduce<1>, reduce<2>, reduce<3>, reduce<4>};
    const auto reducer = reducers[prime.words <= 4 ? prime.words : 0];
    const Size count = blocks.bytes / 8;
    Word* lows = blocks.scratch;
    for_each_row<std::int32_t>(run, blocks, 1, [&](std::uint8_t* y, Row<std::int32_t> row) {
      for (Size i = 0; i < count; i += Bytes / 8, row.x += Bytes)
        sum_halves<Bytes>(lows + i, lows + count + i, y + 8 * i, row);
      const auto* sums = reinterpret_cast<const std::int64_t*>(lows);
      reducer(reinterpret_cast<Word*>(y), sums, sums + count, count, prime);
    });
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

template <class T, class Lane>
constexpr SparseLoop narrow_loop = by_widest_strip<Narrow<T, Lane>, 64, 32, 16, sizeof(T)>;

}  // namespace sparse

constexpr SparseLoops sparse_loops{
    sparse::by_widest_strip<sparse::Bits, 64, 32, 16, 8, 1>,
    {sparse::narrow_loop<std::uint8_t, std::uint16_t>, sparse::narrow_loop<std::uint16_t, std::uint32_t>,
     sparse::narrow_loop<std::uint32_t, std::uint64_t>},
    sparse::by_widest_strip<sparse::OneWord, 32, 8>,
    sparse::multiply_words,
    sparse::by_widest_strip<sparse::Small, 64, 32, 16, 8>};

}  // namespace
}  // namespace sage_krylov
