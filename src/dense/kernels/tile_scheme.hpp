// The schemes that multiply with an arithmetic instruction, and keep a tile of the result in registers.
//
// A step is one use of the instruction for each register of the tile. It takes `group` consecutive terms of each dot
// product. The registers can add up a limited number of steps, which is called the period. After each period they are
// carried, which means that they are added to wider totals in memory. At the end the totals are reduced modulo p.
//
// The loops are written once, for a class Unit that describes the instruction. It has these members:
//   Left, Right, Total                 the types of the packed entries of the two factors, and of the totals
//   left(x, p), right(x, p)            pack one entry
//   entry(totals, modulus)             turns one total into an entry
//   group, rows, vectors, lanes        the tile has `rows` rows of `vectors` sums, each for `lanes` columns
//   greatest_steps, period(p)          the most steps of a panel, and the period
//   Sum, broadcast, load, add, carry   the registers and the instructions
//   arrange(step)                      is optional, and permutes the columns of one step of a panel
// tile_formats.hpp has the members of the first three lines, which do not depend on the instruction set.
#pragma once

#include "dense/kernels/scheme.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// The totals of several tiles are reduced together, as a batch of at most this many entries. If a total has two parts,
// they lie this far apart.
constexpr Size batch_entries = 384;
// The loops over a batch run to a multiple of this, so that they need no scalar code for a rest.
constexpr Size reduced_together = 32;

// The modulus in the forms that the reductions need.
struct Modulus {
  explicit Modulus(std::uint64_t modulus)
      : p(static_cast<std::uint32_t>(modulus)),
        real(p),
        inverse(1 / real),
        float_inverse(static_cast<float>(inverse)) {}
  std::uint32_t p;
  double real, inverse;
  float float_inverse;
};

// NOLINTBEGIN(modernize-avoid-c-arrays)
// Adds dot products to the totals of a tile. With OneRow, the left factor has a single row, and the rows of the tile
// belong to consecutive panels. `stride` is the number of bytes between two rows of the left factor, or two panels.
template <class Unit, bool OneRow>
struct TileSums {
  static constexpr Size cols = Unit::vectors * Unit::lanes;

  template <bool IsFirst, int Height>
  [[gnu::always_inline]] static void step(typename Unit::Sum (&sums)[Height][Unit::vectors], const std::uint8_t*& left,
                                          const std::uint8_t*& right, Size stride) {
#pragma GCC unroll 8
    for (int r = 0; r < Height; ++r) {
      const auto factor = Unit::broadcast(left + (OneRow ? 0 : r * stride));
      const auto* terms = reinterpret_cast<const typename Unit::Right*>(right + (OneRow ? r * stride : 0));
#pragma GCC unroll 8
      for (int v = 0; v < Unit::vectors; ++v) {
        Unit::template add<IsFirst>(sums[r][v], factor, Unit::load(terms + v * Unit::lanes * Unit::group));
      }
    }
    left += Unit::group * sizeof(typename Unit::Left);
    right += Unit::group * sizeof(typename Unit::Right) * cols;
  }

  template <int Height>
  [[gnu::noinline]] static void add_rows(typename Unit::Total* totals, const std::uint8_t* left,
                                         const std::uint8_t* right, Size stride, Size steps, Size period,
                                         const Modulus& modulus) {
    for (; steps > 0; steps -= period) {
      const std::uint8_t* end = left + least(period, steps) * Unit::group * sizeof(typename Unit::Left);
      // The loop runs at least once. If it could be skipped, GCC would pass the sums around it through memory.
      typename Unit::Sum sums[Height][Unit::vectors] = {};
      if (least(period, steps) > 1) step<true>(sums, left, right, stride);
      do {
        step<false>(sums, left, right, stride);
      } while (left != end);
#pragma GCC unroll 8
      for (int r = 0; r < Height; ++r) {
#pragma GCC unroll 8
        for (int v = 0; v < Unit::vectors; ++v) Unit::carry(totals + r * cols + v * Unit::lanes, sums[r][v], modulus);
      }
    }
  }

  // Does any number of rows, in whole tiles. The rest is done in parts whose heights are powers of 2.
  template <int Height = Unit::rows>
  static void add(typename Unit::Total* totals, Size rows, const std::uint8_t* left, const std::uint8_t* right,
                  Size stride, const PanelProduct& product, const Modulus& modulus) {
    for (; rows >= Height; rows -= Height, totals += Height * cols, (OneRow ? right : left) += Height * stride) {
      add_rows<Height>(totals, left, right, stride, parts_of(product.depth, Unit::group), product.period, modulus);
    }
    if constexpr (Height > 1) {
      if (rows > 0) add<(Height > 4 ? 4 : Height > 2 ? 2 : 1)>(totals, rows, left, right, stride, product, modulus);
    }
  }
};

template <class Unit, class T>
struct TileScheme {
  using Left = typename Unit::Left;
  using Right = typename Unit::Right;
  static constexpr Size group = Unit::group;
  static constexpr Size cols = Unit::vectors * Unit::lanes;
  static constexpr Size batch_rows = batch_entries / (Unit::rows * cols) * Unit::rows;

  // An odd number of cache lines in a row keeps the rows of a tile in different sets of the cache.
  static Size left_stride(Size depth) { return 64 * (parts_of(depth * Size{sizeof(Left)}, 64) | 1); }
  static Size left_bytes(Size rows, Size depth) { return rows * left_stride(depth); }

  static void pack_left(std::uint8_t* left, const ConstBlock& shared, std::uint64_t p) {
    const ConstBlock a = shared;
    for (Size i = 0; i < a.rows; ++i, left += left_stride(a.cols)) {
      const T* __restrict from = reinterpret_cast<const T*>(a.data + i * a.stride);
      Left* __restrict to = reinterpret_cast<Left*>(left);
      for (Size k = 0; k < group; ++k) to[(a.cols - 1) / group * group + k] = {};
      for (Size k = 0; k < a.cols; ++k) to[k] = Unit::left(from[k], static_cast<T>(p));
    }
  }

  // Packs one step of one panel, in which the `group` entries of each column are neighbours.
  static void pack_step(Right* __restrict to, const std::uint8_t* __restrict from, Size stride, T p) {
#pragma GCC unroll 1
    for (Size j = 0; j < cols; ++j) {
      for (Size k = 0; k < group; ++k)
        to[j * group + k] = Unit::right(reinterpret_cast<const T*>(from + k * stride)[j], p);
    }
    if constexpr (requires { Unit::arrange(to); }) Unit::arrange(to);
  }

  static void pack_right(std::uint8_t* panels, Size panel_step, const ConstBlock& shared, std::uint64_t p) {
    const ConstBlock b = shared;
    for (Size j = 0; j < b.cols; j += cols, panels += panel_step) {
      auto* to = reinterpret_cast<Right*>(panels);
      const std::uint8_t* from = b.data + j * sizeof(T);
      const Size width = least(cols, b.cols - j);
      Size i = 0;
      for (; width == cols && i + group <= b.rows; i += group) {
        pack_step(to + i * cols, from + i * b.stride, b.stride, static_cast<T>(p));
      }
      for (; i < b.rows; i += group) {
        T edge[group][cols] = {};
        for (Size k = 0; k < least(group, b.rows - i); ++k) {
          __builtin_memcpy(edge[k], from + (i + k) * b.stride, width * sizeof(T));
        }
        pack_step(to + i * cols, reinterpret_cast<const std::uint8_t*>(edge), sizeof edge[0], static_cast<T>(p));
      }
    }
  }

  // Sets `entries` to that many rows of one panel of the product, or to one row of that many panels.
  template <bool OneRow>
  static void multiply_batch(T* __restrict entries, Size rows, const std::uint8_t* left, const std::uint8_t* right,
                             Size stride, const PanelProduct& product, const Modulus& shared) {
    alignas(64) typename Unit::Total totals[Unit::parts * batch_entries];
    const Size count = parts_of(rows * cols, reduced_together) * reduced_together;
    // GCC would turn a plain loop into a string instruction of x86, which takes long to start.
    for (Size first = 0; first < count; first += reduced_together) {
      for (Size part = 0; part < Unit::parts; ++part) {
        auto* vectors = reinterpret_cast<Words*>(totals + part * batch_entries + first);
#pragma GCC unroll 16
        for (std::size_t v = 0; v < reduced_together * sizeof totals[0] / vector_bytes; ++v) vectors[v] = Words{};
      }
      asm volatile("");
    }
    TileSums<Unit, OneRow>::add(totals, rows, left, right, stride, product, shared);
    const Modulus modulus = shared;
    for (Size j = 0; j < count; ++j) entries[j] = Unit::template entry<T>(totals + j, modulus);
  }

  static void multiply_row(const PanelProduct& product) {
    const Modulus modulus(product.p);
    alignas(64) T entries[batch_entries];
    for (Size j = 0; j < product.c.cols; j += batch_rows * cols) {
      const Size count = least(batch_rows * cols, product.c.cols - j);
      multiply_batch<true>(entries, parts_of(count, cols), product.left, product.panels + j / cols * product.panel_step,
                           product.panel_step, product, modulus);
      update_entries(reinterpret_cast<T*>(product.c.data) + j, entries, count, product.keep, product.sign,
                     static_cast<T>(modulus.p));
    }
  }

  static void multiply(const PanelProduct& shared) {
    if (shared.c.rows == 1) return multiply_row(shared);
    const PanelProduct product = shared;
    const Block& c = product.c;
    const Modulus modulus(product.p);
    const Size stride = left_stride(product.depth);
    // Each batch of one panel starts to load an equal part of the next panel.
    const Size lines = least(costs::most_prefetched_lines, product.panel_step / 64 / parts_of(c.rows, batch_rows));
    alignas(64) T entries[batch_entries];
    for (Size j = 0; j < c.cols; j += cols) {
      const std::uint8_t* panel = product.panels + j / cols * product.panel_step;
      const std::uint8_t* upcoming = panel + product.panel_step;
      for (Size i = 0; i < c.rows; i += batch_rows) {
        const Size rows = least(batch_rows, c.rows - i);
        const auto row = [&](Size r) { return reinterpret_cast<T*>(c.data + (i + r) * c.stride) + j; };
        for (Size r = 0; r < rows; ++r) __builtin_prefetch(row(r) + cols - 1, 1);
        for (Size line = 0; line < lines; ++line, upcoming += 64) __builtin_prefetch(upcoming, 0, 2);
        multiply_batch<false>(entries, rows, product.left + i * stride, panel, stride, product, modulus);
        const auto update = [&](Size count) __attribute__((always_inline)) {
          for (Size r = 0; r < rows; ++r) {
            update_entries(row(r), entries + r * cols, count, product.keep, product.sign, static_cast<T>(product.p));
          }
        };
        j + cols <= c.cols ? update(cols) : update(c.cols - j);
      }
    }
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

// The scheme that applies a Unit to entries of type T.
template <class Unit, class T>
constexpr Scheme tile_scheme(const char* name, const costs::SchemeCosts& costs) {
  using Loops = TileScheme<Unit, T>;
  return {name,
          sizeof(T),
          {Unit::rows, Loops::cols, Unit::group, Unit::group * Unit::greatest_steps, costs::tile_left_bytes,
           costs::tile_most_rows, costs::tile_thread_rows},
          Loops::cols * Size{sizeof(typename Unit::Right)},
          costs,
          Unit::period,
          Loops::left_bytes,
          Loops::pack_left,
          Loops::pack_right,
          Loops::multiply};
}

}  // namespace
}  // namespace sage_krylov
