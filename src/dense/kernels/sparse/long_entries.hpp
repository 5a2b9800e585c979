// The units for entries of one word or more.
#pragma once

#include "dense/kernels/sparse/strips.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why
namespace sparse {

// NOLINTBEGIN(modernize-avoid-c-arrays)
struct ThreeWords {
  Word low = 0, middle = 0, high = 0;

  // From any way to write this in C++, GCC makes a branch or keeps the sum in memory.
  [[gnu::always_inline]] void add(Word a, Word b) {
    const __uint128_t term = __uint128_t{a} * b;
#if defined(__AVX2__)
    asm("addq %3, %0; adcq %4, %1; adcq $0, %2"
        : "+&r"(low), "+&r"(middle), "+r"(high)
        : "r"(static_cast<Word>(term)), "r"(static_cast<Word>(term >> 64U))
        : "cc");
#else
    const __uint128_t first = term + low;
    const __uint128_t second = (first >> 64U) + middle;
    *this = {static_cast<Word>(first), static_cast<Word>(second), high + static_cast<Word>(second >> 64U)};
#endif
  }
};

// Entries of one word. Each half of an entry times each piece of a value has its own sum, which needs no carry.
struct OneWord {
  // Returns (low + 2^64 high) / 2^128 modulo p.
  static Word reduced(Word low, __uint128_t high, Word p, Word inverse) {
    const auto excess = [=](Word x) { return static_cast<Word>(__uint128_t{x * inverse} * p >> 64U); };
    const __uint128_t once = high + (p - excess(low));
    return difference(static_cast<Word>(once >> 64U), excess(static_cast<Word>(once)), p);
  }

  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    using S = Strip<Word, Bytes>;
    using V = typename S::Vector;
    const Word p = prime.p[0];
    const Word inverse = prime.montgomery;
    for_each_strip<std::uint32_t>(
        run, blocks, word_pieces, Bytes, [=](std::uint8_t* to, const Row<std::uint32_t>& row) {
          V sums[2][word_pieces]{};
          for (Size k = 0; k < row.length; ++k) {
            row.prefetch(k);
            const V x = S::load(row.source(k), 0);
            for (Size t = 0; t < word_pieces; ++t) {
              const V piece = V(typename Strip<std::uint32_t, Bytes>::Vector{} + row.values[word_pieces * k + t]);
              sums[0][t] += product_of_halves<false>(x, piece);
              sums[1][t] += product_of_halves<false, V>(x >> 32U, piece);
            }
          }
          // The same total, as the parts of the weights 1, 2^32, 2^64 and 2^96.
          V parts[4]{};
          for (Size half = 0; half < 2; ++half) {
            parts[half] += sums[half][0];
            for (Size t = 1; t < word_pieces; ++t) {
              const int shift = t * word_piece_bits % 32;
              parts[half + t - 1] += sums[half][t] << shift & 0xffffffffU;
              parts[half + t] += sums[half][t] >> (32 - shift);
            }
          }
          parts[1] += parts[0] >> 32U;
          parts[2] += parts[1] >> 32U;
          parts[3] += parts[2] >> 32U;
          Word words[3][Bytes / 8];
          for (Size w = 0; w < 2; ++w) S::store(words[w], 0, (parts[2 * w] & 0xffffffffU) | parts[2 * w + 1] << 32U);
          S::store(words[2], 0, parts[3] >> 32U);
          auto* y = reinterpret_cast<Word*>(to);
          for (Size j = 0; j < Bytes / 8; ++j) {
            const Word sum = reduced(words[0][j], words[1][j] | __uint128_t{words[2][j]} << 64U, p, inverse);
            y[j] = row.adds ? modular_sum(sum, y[j], p) : sum;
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

inline bool is_below(const Word* a, const Word* b, Size words) {
  while (words > 1 && a[words - 1] == b[words - 1]) --words;
  return a[words - 1] < b[words - 1];
}

// Entries of `Fixed` words, or of any number if that is 0. The sum and the multiple of p that Montgomery's reduction
// adds to it are computed together, one word at a time from the lowest.
template <Size Fixed>
void multiply_long(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  const Size w = Fixed > 0 ? Fixed : prime.words;
  for_each_strip<Word>(run, blocks, w, 8 * w, [&](std::uint8_t* to, const Row<Word>& row) {
    auto* y = reinterpret_cast<Word*>(to);
    Word local[Fixed + 1];
    Word* quotient = Fixed > 0 ? local : blocks.scratch;
    ThreeWords sum;
#pragma GCC unroll 9
    for (Size s = 0; s <= 2 * w; ++s) {
      const Size first = s < w ? 0 : s - w + 1;
      for (Size k = 0; k < row.length && first < w; ++k) {
        if (s == 0) row.prefetch(k);
        for (Size i = first; i <= least(s, w - 1); ++i) sum.add(row.values[k * w + i], row.source<Word>(k)[s - i]);
      }
      for (Size i = first; i < least(s, w + 1); ++i) sum.add(quotient[i], prime.p[s - i]);
      if (s <= w) sum.add(quotient[s] = -sum.low * prime.montgomery, prime.p[0]);
      if (s > w && row.adds) sum.add(y[s - w - 1], 1);
      if (s > w) y[s - w - 1] = sum.low;
      sum = {sum.middle, sum.high, 0};
    }
    while (sum.low != 0 || !is_below(y, prime.p, w)) sum.low += combine_words(y, y, -1, prime.p, w);
  });
}

inline void multiply_words(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  constexpr SparseLoop loops[] = {multiply_long<1>, multiply_long<2>, multiply_long<3>, multiply_long<4>,
                                  multiply_long<0>};
  loops[least(prime.words, 5) - 1](run, blocks, prime);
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
  static void reduce(Word* y, const std::int64_t* lows, const std::int64_t* highs, Size count,
                     const SparsePrime prime) {
    const Size w = Fixed > 0 ? Fixed : prime.words;
    using Half [[gnu::may_alias]] = std::uint32_t;
    const auto* halves = reinterpret_cast<const Half*>(prime.p);
    for (const Word* end = y + count; y < end; y += w, lows += w, highs += w) {
      const auto word = [&](Size i) { return static_cast<double>(lows[i]) + 0x1p32 * static_cast<double>(highs[i]); };
      const double estimate = (w > 1 ? word(w - 1) + 0x1p-64 * word(w - 2) : word(0)) * prime.top_share;
      const std::int64_t quotient = static_cast<std::int64_t>(estimate + (0x1p31 + 0x1p-12)) - (1L << 31);
      std::int64_t carry = 0;
      for (Size i = 0; i < w; ++i) {
        const std::int64_t low = lows[i] - quotient * halves[2 * i] + carry;
        const std::int64_t high = highs[i] - quotient * halves[2 * i + 1] + (low >> 32);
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

}  // namespace sparse
}  // namespace
}  // namespace sage_krylov
