// The units for entries of at most 32 bits, of which a register holds many.
#pragma once

#include "dense/kernels/sparse/strips.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why
namespace sparse {

// NOLINTBEGIN(modernize-avoid-c-arrays)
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

// Bytes whose sum stays at most `largest_tiny_sum`. Nothing carries from one byte to the next, so a lane of 16 bits
// multiplies two at once. For such a sum, 10 bits of 1 / p give the exact quotient.
struct Tiny {
  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    using Lane = std::conditional_t<Bytes == 1, std::uint8_t, std::uint16_t>;
    using S = Strip<Lane, Bytes>;
    const auto p = static_cast<std::uint16_t>(prime.p[0]);
    const auto quotient = [inverse = static_cast<std::uint16_t>(1023 / p + 1)](auto x) { return x * inverse >> 10; };
    for_each_strip<std::uint8_t>(run, blocks, 1, Bytes, [=](std::uint8_t* y, const Row<std::uint8_t>& row) {
      typename S::Vector sums[S::count]{};
      for (Size k = 0; k < row.length; ++k) {
        row.prefetch(k);
        for (Size v = 0; v < S::count; ++v) sums[v] += S::load(row.source(k), v) * Lane{row.values[k]};
      }
      for (Size v = 0; v < S::count; ++v) {
        const auto sum = row.adds ? sums[v] + S::load(y, v) : sums[v];
        if constexpr (Bytes == 1) {
          *y = sum[0] - quotient(sum[0]) * p;
        } else {
          S::store(y, v, sum - (quotient(sum & 255) | quotient(sum >> 8) << 8) * p);
        }
      }
    });
  }
};

// A single entry of the type T, which has e bits. The sum is held with overflow, beside that of the high halves.
template <class T>
void multiply_single(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  constexpr int e = 8 * sizeof(T);
  const Word p = prime.p[0];
  const auto excess = [=, inverse = prime.montgomery](Word low) { return static_cast<T>(low * inverse) * p >> e; };
  for_each_strip<T>(run, blocks, 1, sizeof(T), [=](std::uint8_t* to, const Row<T>& row) {
    Word all = 0;
    Word high = 0;
#pragma GCC unroll 2
    for (Size k = 0; k < row.length; ++k) {
      const Word term = Word{*row.template source<T>(k)} * row.values[k];
      all += term;
      if constexpr (e == 32) high += term >> e;
    }
    const Word once = high + ((all - (high << e)) >> e) + p - excess(all);
    const Word sum = difference(once >> e, excess(once), p);
    T& y = *reinterpret_cast<T*>(to);
    y = static_cast<T>(row.adds ? modular_sum<Word>(sum, y, p) : sum);
  });
}

// Entries of 16 bits, in lanes of that size. The low halves of the products have one sum and the high halves another.
struct Halves {
  // The sum of the high bytes tells how often the sum of up to 256 numbers has overflowed.
  template <class V>
  struct Sum {
    V all, high;
    void add(V term) {
      all += term;
      high += term >> 8;
    }
    [[nodiscard]] V carries() const { return (high + ((all - (high << 8)) >> 8)) >> 8; }
  };

  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    using T = std::uint16_t;
    if constexpr (Bytes == sizeof(T)) {
      multiply_single<T>(run, blocks, prime);
    } else {
      using S = Strip<T, Bytes>;
      using V = typename S::Vector;
      const V p = V{} + static_cast<T>(prime.p[0]);
      const V inverse = V{} + static_cast<T>(prime.montgomery);
      for_each_strip<T>(run, blocks, 1, Bytes, [=](std::uint8_t* y, const Row<T>& row) {
        Sum<V> low[S::count]{};
        Sum<V> high[S::count]{};
#pragma GCC unroll 2
        for (Size k = 0; k < row.length; ++k) {
          row.prefetch(k);
          const V value = V{} + row.values[k];
          for (Size v = 0; v < S::count; ++v) {
            const V x = S::load(row.source(k), v);
            low[v].add(x * value);
            high[v].add(high_product(x, value));
          }
        }
        for (Size v = 0; v < S::count; ++v) {
          high[v].add(low[v].carries());
          high[v].add(p - high_product<V>(low[v].all * inverse, p));
          const V sum = lane_difference(high[v].carries(), high_product<V>(high[v].all * inverse, p), p);
          S::store(y, v, row.adds ? lane_sum(sum, S::load(y, v), p) : sum);
        }
      });
    }
  }
};

// Entries of the type T, which has e bits. A lane has twice as many, and serves the even entries or the odd ones. It
// sums the products with overflow, and a second lane sums their high halves. If p allows it, two products are added
// first.
template <class T, class Lane, bool InPairs>
struct EvenAndOdd {
  static constexpr int e = 8 * sizeof(T);
  static constexpr Lane mask = static_cast<T>(-1);

  // Only the low halves count, and `b` has no other.
  template <class V>
  static V times(V a, V b) {
    if constexpr (e == 32) return product_of_halves<false>(a, b);
    return (a & mask) * b;
  }

  template <Size Bytes>
  static void multiply(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
    if constexpr (Bytes == sizeof(T)) {
      multiply_single<T>(run, blocks, prime);
    } else {
      using S = Strip<Lane, Bytes>;
      using V = typename S::Vector;
      using Entries = Strip<T, Bytes>;
      using E = typename Entries::Vector;
      const V p = V{} + static_cast<Lane>(prime.p[0]);
      const V inverse = V{} + static_cast<T>(prime.montgomery);
      for_each_strip<T>(run, blocks, 1, Bytes, [=](std::uint8_t* y, const Row<T>& row) {
        V all[S::count][2]{};
        V high[S::count][2]{};
        const auto term = [&](Size k, Size v, int odd) {
          const V value = e == 32 ? V(E{} + row.values[k]) : V{} + row.values[k];
          return times<V>(S::load(row.source(k), v) >> odd * e, value);
        };
        const auto add = [&](auto... k) {
          (row.prefetch(k), ...);
          for (Size i = 0; i < 2 * S::count; ++i) {
            const V terms = (term(k, i / 2, i % 2) + ...);
            all[i / 2][i % 2] += terms;
            high[i / 2][i % 2] += terms >> e;
          }
        };
        Size k = 0;
        for (; InPairs && k + 1 < row.length; k += 2) add(k, k + 1);
        for (; k < row.length; ++k) add(k);
        for (Size v = 0; v < S::count; ++v) {
          V once[2];
          V excess[2];
          for (int odd = 0; odd < 2; ++odd) {
            const V above = high[v][odd] + ((all[v][odd] - (high[v][odd] << e)) >> e);
            once[odd] = above + p - (times(times(all[v][odd], inverse), p) >> e);
            excess[odd] = times(times(once[odd], inverse), p);
          }
          const auto high_halves = [](const V* x) { return E(x[0] >> e | (x[1] & static_cast<Lane>(~mask))); };
          const E modulus = E(p | p << e);
          const E sum = lane_difference(high_halves(once), high_halves(excess), modulus);
          Entries::store(y, v, row.adds ? lane_sum(sum, Entries::load(y, v), modulus) : sum);
        }
      });
    }
  }
};

template <class T, class Lane>
void multiply_even_and_odd(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  if (prime.p[0] * prime.p[0] <= static_cast<Lane>(-1) / 2)
    return by_widest_strip<EvenAndOdd<T, Lane, true>, 64, 32, 16, sizeof(T)>(run, blocks, prime);
  by_widest_strip<EvenAndOdd<T, Lane, false>, 64, 32, 16, sizeof(T)>(run, blocks, prime);
}
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace sparse
}  // namespace
}  // namespace sage_krylov
