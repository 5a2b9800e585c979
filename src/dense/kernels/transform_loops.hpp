// The functions of TransformLoops. A number modulo the prime q < 2^49 is any integer that is congruent to it, held in a
// double. The comments give bounds on absolute values as multiples of q.
#pragma once

#if defined(__FMA__)
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#include <utility>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// Returns a b + c with a single rounding.
inline Doubles fused(Doubles a, Doubles b, Doubles c) {
#if defined(SAGE_KRYLOV_LONG_VECTORS)
  return _mm512_fmadd_pd(a, b, c);
#elif defined(__FMA__)
  return _mm256_fmadd_pd(a, b, c);
#elif defined(__ARM_NEON)
  return vfmaq_f64(c, a, b);
#else
  for (Size lane = 0; lane < vector_bytes / 8; ++lane) c[lane] = __builtin_fma(a[lane], b[lane], c[lane]);
  return c;
#endif
}

// NOLINTBEGIN(modernize-avoid-c-arrays)
class Transforms {
 public:
  static void read(double* x, const std::uint64_t* words, Size count, Size entry_bits, double q) {
    const Transforms self(q);
    const Size length = parts_of(entry_bits, 64);
    for (Size t = 0; t < count; t += lanes) {
      if (entry_bits < 49) {
        at(x + t) = real(load<Words>(words + t));
        continue;
      }
      Doubles value{};
      for (Size w = length - 1; w >= 0; --w) {
        Words word;
        for (Size lane = 0; lane < lanes; ++lane) word[lane] = words[(t + lane) * length + w];
        value = self.reduce(self.reduce(value * 0x1p32) + real(word >> 32U));
        value = self.reduce(value * 0x1p32) + real(word & UINT32_MAX);
      }
      at(x + t) = value;
    }
  }

  static void write(std::uint64_t* words, const double* x, Size count, double factor, double q, double p) {
    const Transforms self(q);
    const Transforms last(p);
    for (Size t = 0; t < count; t += lanes) {
      const Doubles value = last.natural(last.reduce(self.natural(self.times(load<Doubles>(x + t), all(factor)))));
      const Words bits = __builtin_bit_cast(Words, value + 0x1p52) ^ integer_exponent;
      __builtin_memcpy(words + t, &bits, sizeof bits);
    }
  }

  static void fill_roots(double* roots, Size count, const double* generators, double q) {
    const Transforms self(q);
    roots[0] = 1;
    for (Size known = 1; known < count; known *= 2, ++generators) {
      for (Size j = 0; j < known; j += lanes) {
        const Doubles next = self.reduce(self.times(load<Doubles>(roots + j), all(*generators)));
        __builtin_memcpy(roots + known + j, &next, sizeof next);
      }
    }
  }

  static void forward(const PointBlocks& values, double* x, Size used, const double* roots, double q) {
    Transforms(q).split(values, x, used, values.points, 0, roots);
  }

  static void backward(double* x, const PointBlocks& values, const double* roots, double q) {
    Transforms(q).merge(x, values, values.points, 0, roots);
  }

  static void multiply(double* c, const double* a, const double* b, Size m, Size k, Size n, double q) {
    const Transforms self(q);
    for (Size j = 0; j < n; j += 2) {
      for (Size i = 0; i < m; i += 2) {
        const auto tile = [&]<int Rows, int Cols>() {
          for (Size v = 0; v < point_block; v += lanes) {
            self.multiply_tile<Rows, Cols>(c + (i * n + j) * point_block + v, a + i * k * point_block + v,
                                           b + j * k * point_block + v, k, n);
          }
        };
        if (i + 1 < m) {
          j + 1 < n ? tile.template operator()<2, 2>() : tile.template operator()<2, 1>();
        } else {
          j + 1 < n ? tile.template operator()<1, 2>() : tile.template operator()<1, 1>();
        }
      }
    }
  }

 private:
  static constexpr Size lanes = vector_bytes / sizeof(double);
  static constexpr auto each_lane = std::make_index_sequence<lanes>();
  // The last levels work on this many pairs of vectors at once, which hides the latency of each.
  static constexpr Size pairs = 4;
  static constexpr Size cached_size = 1024;

  explicit Transforms(double q) : q_(all(q)), inverse_(all(1 / q)) {}

  static Doubles all(double x) { return x - Doubles{}; }
  static Doubles& at(double* x) { return *reinterpret_cast<Doubles*>(x); }
  template <class Vector>
  static Vector load(const void* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
  }
  static Doubles real(Words x) { return __builtin_bit_cast(Doubles, x | integer_exponent) - 0x1p52; }
  static double* place(const PointBlocks& values, Size point) {
    return values.data + point / point_block * values.step + point % point_block;
  }

  // For x up to A q 2^48 with A < 8, the result is at most 1/2 + A/32. So it is close to 1/2 or below for a small x.
  [[nodiscard]] Doubles reduce(Doubles x) const {
    return fused(fused(x, inverse_, all(double_rounder)) - double_rounder, -q_, x);
  }
  // If w is at most 1/2 and x is at most A < 8, then the result is at most 1/2 + A/16.
  [[nodiscard]] Doubles times(Doubles x, Doubles w) const {
    const Doubles high = x * w;
    return reduce(high) + fused(x, w, -high);
  }
  [[nodiscard]] Doubles natural(Doubles x) const { return x < 0 ? x + q_ : x; }

  // Let u + x^h v be a polynomial modulo x^(2h) - w^2. Its remainders by x^h - w and x^h + w are u + w v and u - w v.
  // merge_pair takes the inverse of w, and gives twice the polynomial.
  void split_pair(Doubles& u, Doubles& v, Doubles w) const {
    const Doubles product = times(v, w);
    v = u - product;
    u += product;
  }
  void merge_pair(Doubles& u, Doubles& v, Doubles w) const {
    const Doubles sum = u + v;
    v = times(u - v, w);
    u = sum;
  }

  // Two levels for the polynomial with that number. No value is above 2 before or after the first function, or above
  // 4/3 for the second.
  void split_twice(double* x, Size size, Size number, const double* roots) const {
    const Doubles w[3] = {all(roots[number]), all(roots[2 * number]), all(roots[2 * number + 1])};
    for (Size t = 0, h = size / 4; t < h; t += lanes) {
      Doubles y[4] = {reduce(at(x + t)), at(x + t + h), at(x + t + 2 * h), at(x + t + 3 * h)};
      split_pair(y[0], y[2], w[0]);
      split_pair(y[1], y[3], w[0]);
      split_pair(y[0], y[1], w[1]);
      split_pair(y[2], y[3], w[2]);
      for (Size r = 0; r < 4; ++r) at(x + t + r * h) = y[r];
    }
  }
  void merge_twice(double* x, Size size, Size number, const double* roots) const {
    const Doubles w[3] = {all(roots[number]), all(roots[2 * number]), all(roots[2 * number + 1])};
    for (Size t = 0, h = size / 4; t < h; t += lanes) {
      Doubles y[4] = {at(x + t), at(x + t + h), at(x + t + 2 * h), at(x + t + 3 * h)};
      merge_pair(y[0], y[1], w[1]);
      merge_pair(y[2], y[3], w[2]);
      merge_pair(y[0], y[2], w[0]);
      merge_pair(y[1], y[3], w[0]);
      y[0] = reduce(y[0]);
      for (Size r = 0; r < 4; ++r) at(x + t + r * h) = y[r];
    }
  }

  // In the last levels, a pair of vectors holds Count polynomials, and lane l belongs to number l modulo Count of
  // those. Interleaving the two vectors leads to the next level. No value gets above 5 in these four levels or fewer.
  template <Size Count, std::size_t... Lane>
  [[gnu::always_inline]] void split_lanes(Doubles (&y)[2 * pairs], Size number, const double* roots,
                                          std::index_sequence<Lane...> /*lanes*/) const {
    for (Size r = 0; r < pairs; ++r) {
      const auto w = load<Doubles>(roots + (number + r) * Count);
      Doubles u = y[2 * r];
      Doubles v = y[2 * r + 1];
      split_pair(u, v, __builtin_shufflevector(w, w, (Lane % Count)...));
      y[2 * r] = Count == lanes ? reduce(u) : __builtin_shufflevector(u, v, (Lane / 2 + Lane % 2 * lanes)...);
      y[2 * r + 1] =
          Count == lanes ? reduce(v) : __builtin_shufflevector(u, v, ((Lane + lanes) / 2 + Lane % 2 * lanes)...);
    }
    if constexpr (Count < lanes) split_lanes<2 * Count>(y, number, roots, each_lane);
  }
  // The values start at 1/2, and every second level reduces its sums.
  template <Size Count, std::size_t... Lane>
  [[gnu::always_inline]] void merge_lanes(Doubles (&y)[2 * pairs], Size number, const double* roots,
                                          std::index_sequence<Lane...> /*lanes*/) const {
    if constexpr (Count < lanes) merge_lanes<2 * Count>(y, number, roots, each_lane);
    for (Size r = 0; r < pairs; ++r) {
      const auto w = load<Doubles>(roots + (number + r) * Count);
      Doubles u = Count == lanes ? y[2 * r] : __builtin_shufflevector(y[2 * r], y[2 * r + 1], (2 * Lane)...);
      Doubles v = Count == lanes ? y[2 * r + 1] : __builtin_shufflevector(y[2 * r], y[2 * r + 1], (2 * Lane + 1)...);
      merge_pair(u, v, __builtin_shufflevector(w, w, (Lane % Count)...));
      y[2 * r] = lanes == 2 * Count || lanes == 8 * Count ? reduce(u) : u;
      y[2 * r + 1] = v;
    }
  }

  // The blocks of one polynomial are far apart, so the processor would not foresee those that are needed next.
  static void prefetch(const PointBlocks& values, Size point) {
    for (Size t = 0; t < 2 * lanes * pairs && point < values.points; t += point_block)
      __builtin_prefetch(place(values, point + t), 0, 2);
  }

  static bool has_odd_levels(Size size) { return __builtin_ctzl(size / (2 * lanes)) % 2 != 0; }

  // Only the first `used` coefficients are not zero. A size with odd levels is only met while no value is above 1.
  void split(const PointBlocks& values, double* x, Size used, Size size, Size number, const double* roots) const {
    if (const Size h = size / 2; (used <= h && h >= least_points) || has_odd_levels(size)) {
      if (used <= h) __builtin_memcpy(x + h, x, used * sizeof *x);
      for (Size t = 0; used > h && t < h; t += lanes) split_pair(at(x + t), at(x + t + h), all(roots[number]));
      split(values, x, least(used, h), h, 2 * number, roots);
      return split(values, x + h, least(used, h), h, 2 * number + 1, roots);
    }
    if (size <= cached_size) return finish_split(values, x, size, number, roots);
    split_twice(x, size, number, roots);
    for (Size r = 0; r < 4; ++r) split(values, x + r * size / 4, size / 4, size / 4, 4 * number + r, roots);
  }

  void finish_split(const PointBlocks& values, double* x, Size size, Size number, const double* roots) const {
    const Transforms self = *this;
    for (Size part = size, count = 1; part > 2 * lanes; part /= 4, count *= 4) {
      for (Size r = 0; r < count; ++r) self.split_twice(x + r * part, part, number * count + r, roots);
    }
    for (Size t = 0; t < size; t += 2 * lanes * pairs) {
      Doubles y[2 * pairs];
      for (Size r = 0; r < 2 * pairs; ++r) y[r] = at(x + t + r * lanes);
      self.split_lanes<1>(y, (number * size + t) / (2 * lanes), roots, each_lane);
      double* first = place(values, number * size + t);
      prefetch(values, (number + 1) * size + t);
      for (Size r = 0; r < 2 * pairs; ++r) at(place({first, values.step, 0}, r * lanes)) = y[r];
    }
  }

  void merge(double* x, const PointBlocks& values, Size size, Size number, const double* roots) const {
    const Transforms self = *this;
    const Size part = has_odd_levels(size) ? size / 2 : size;
    if (size > cached_size) {
      const Size count = part < size ? 2 : 4;
      for (Size r = 0; r < count; ++r) merge(x + r * size / count, values, size / count, count * number + r, roots);
      if (count == 4) self.merge_twice(x, size, number, roots);
    } else {
      for (Size t = 0; t < size; t += 2 * lanes * pairs) {
        Doubles y[2 * pairs];
        double* first = place(values, number * size + t);
        prefetch(values, (number + 1) * size + t);
        for (Size r = 0; r < 2 * pairs; ++r) y[r] = at(place({first, values.step, 0}, r * lanes));
        self.merge_lanes<1>(y, (number * size + t) / (2 * lanes), roots, each_lane);
        for (Size r = 0; r < 2 * pairs; ++r) at(x + t + r * lanes) = y[r];
      }
      for (Size span = 8 * lanes, count = size / span; span <= part; span *= 4, count /= 4) {
        for (Size r = 0; r < count; ++r) self.merge_twice(x + r * span, span, number * count + r, roots);
      }
    }
    for (Size t = 0; part < size && t < part; t += lanes)
      self.merge_pair(at(x + t), at(x + t + part), all(roots[number]));
  }

  // A product is below 2^96, so 16 of them add up to less than 2^100. A sum that starts at `offset` is rounded to
  // multiples of 2^49. The errors of those roundings are found exactly, and add up to at most 2^52.
  template <int Rows, int Cols>
  [[gnu::always_inline]] void multiply_tile(double* c, const double* a, const double* b, Size k, Size n) const {
    constexpr double offset = 0x1.8p101;
    Doubles low[Rows * Cols] = {};
    for (Size first = 0; first < k; first += 16) {
      Doubles high[Rows * Cols];
      for (Doubles& sum : high) sum = all(offset);
      for (Size t = first; t < least(k, first + 16); ++t) {
        for (int e = 0; e < Rows * Cols; ++e) {
          const auto u = load<Doubles>(a + (e / Cols * k + t) * point_block);
          const auto v = load<Doubles>(b + (e % Cols * k + t) * point_block);
          const Doubles before = high[e];
          high[e] = fused(u, v, before);
          low[e] += fused(u, v, before - high[e]);
        }
      }
      for (int e = 0; e < Rows * Cols; ++e) low[e] = reduce(low[e] + reduce(high[e] - offset));
    }
    for (int e = 0; e < Rows * Cols; ++e) at(c + (e / Cols * n + e % Cols) * point_block) = low[e];
  }

  Doubles q_, inverse_;
};
// NOLINTEND(modernize-avoid-c-arrays)

constexpr TransformLoops transform_loops(double cycles) {
  using Loops = Transforms;
  return {Loops::read, Loops::write, Loops::fill_roots, Loops::forward, Loops::backward, Loops::multiply, cycles};
}

}  // namespace
}  // namespace sage_krylov
