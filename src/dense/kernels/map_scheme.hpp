// The schemes for GF(2^k) with k up to 16. Multiplying by an element is a linear map of the bits of an entry, and a
// processor can apply such a map to all the bytes of a vector at once. So each entry of the left factor is packed as
// its map, and the entries of the right factor are cut into the pieces on which the instruction acts.
//
// A class Unit describes the instruction. It has these members:
//   piece_bits, Table           the bits of a piece, and the type of a linear map from a piece to a byte
//   encode(images)              makes a Table from the images of the bits of a piece; it is linear in them
//   load(table), apply(t, x)    put a Table into a register, and apply it to a vector of pieces
#pragma once

#include "dense/kernels/scheme.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
// An entry has up to `Bits` bits. With 4 of them, one map serves two rows, whose results are the two halves of a byte.
template <class Unit, Size Bits>
struct Maps {
  using Table = typename Unit::Table;
  static constexpr Size bytes = parts_of(Bits, 8);
  static constexpr Size pieces = Bits / Unit::piece_bits;
  static constexpr Size shared_rows = Bits == 4 ? 2 : 1;
  static constexpr Size vectors = 2;
  static constexpr Size cols = vectors * vector_bytes;
  static constexpr Size tile_maps = 6 / bytes;
  static constexpr std::uint64_t lowest_bits = 0x0101010101010101;

  struct Map {
    Table tables[pieces][bytes];
  };
  // One row of a panel, or of the result.
  template <Size Count>
  using Row = Words[Count][vectors];

  static void encode(std::uint8_t* to, const std::uint16_t* images) {
    for (Size piece = 0; piece < pieces; ++piece) {
      for (Size byte = 0; byte < bytes; ++byte) {
        std::uint8_t parts[Unit::piece_bits];
        for (Size u = 0; u < Unit::piece_bits; ++u) parts[u] = images[piece * Unit::piece_bits + u] >> 8 * byte;
        reinterpret_cast<Map*>(to)->tables[piece][byte] = Unit::encode(parts);
      }
    }
  }

  static Size left_bytes(Size rows, Size depth) { return parts_of(rows, shared_rows) * depth * Size{sizeof(Map)}; }

  static void pack_maps(std::uint8_t* left, const ConstBlock& shared, const std::uint8_t* known) {
    using Part [[gnu::vector_size(least(sizeof(Map), vector_bytes)), gnu::may_alias]] = std::uint64_t;
    const ConstBlock a = shared;
    Map* __restrict to = reinterpret_cast<Map*>(left);
    const Map* __restrict maps = reinterpret_cast<const Map*>(known);
    for (Size i = 0; i < a.rows; i += shared_rows) {
      const std::uint8_t* row = a.data + i * a.stride;
      const bool has_partner = shared_rows == 2 && i + 1 < a.rows;
      for (Size k = 0; k < a.cols; ++k, ++to) {
        const Map& low = maps[row[bytes * k] | (has_partner ? row[a.stride + k] << 4U : 0)];
        for (std::size_t part = 0; part < sizeof(Map) / sizeof(Part); ++part) {
          Part x = reinterpret_cast<const Part*>(&low)[part];
          if constexpr (bytes == 2) x ^= reinterpret_cast<const Part*>(maps + 256 + row[2 * k + 1])[part];
          reinterpret_cast<Part*>(to)[part] = x;
        }
      }
    }
  }

  // Turns entries of two bytes into a vector of their low bytes and one of their high bytes, or back.
  static void exchange_bytes(Row<bytes>& x) {
    for (Size v = 0; bytes == 2 && v < vectors; ++v) {
      const Words differ = (x[0][v] >> 8U ^ x[bytes - 1][v]) & 0x00ff00ff00ff00ffU;
      x[0][v] ^= differ << 8U;
      x[bytes - 1][v] ^= differ;
    }
  }

  [[gnu::always_inline]] static void read_row(Row<bytes>& x, const std::uint8_t* from, Size count) {
    if (count < cols) {
      Row<bytes> edge = {};
      __builtin_memcpy(edge, from, count * bytes);
      for (Size v = 0; v < bytes * vectors; ++v) x[v / vectors][v % vectors] = edge[v / vectors][v % vectors];
    } else {
      for (Size v = 0; v < bytes * vectors; ++v) x[v / vectors][v % vectors] = load_words(from + v * vector_bytes);
    }
  }

  static void pack_right(std::uint8_t* panels, Size panel_step, const ConstBlock& shared, std::uint64_t /*p*/) {
    const ConstBlock b = shared;
    constexpr Size each = 8 / Unit::piece_bits;
    constexpr std::uint64_t mask = ((1U << Unit::piece_bits) - 1) * lowest_bits;
    for (Size j = 0; j < b.cols; j += cols, panels += panel_step) {
      for (Size i = 0; i < b.rows; ++i) {
        Row<bytes> x;
        read_row(x, b.data + i * b.stride + j * bytes, b.cols - j);
        exchange_bytes(x);
        for (Size piece = 0; piece < pieces; ++piece) {
          for (Size v = 0; v < vectors; ++v)
            reinterpret_cast<Row<pieces>*>(panels)[i][piece][v] = x[piece / each][v] >> piece % each * 4 & mask;
        }
      }
    }
  }

  [[gnu::always_inline]] static void update_row(std::uint8_t* to, const Row<bytes>& sums, Size count, bool keep) {
    Row<bytes> x = {};
    if (keep) read_row(x, to, count);
    if (count < cols) {
      Row<bytes> edge;
      for (Size v = 0; v < bytes * vectors; ++v)
        edge[v / vectors][v % vectors] = x[v / vectors][v % vectors] ^ sums[v / vectors][v % vectors];
      __builtin_memcpy(to, edge, count * bytes);
    } else {
      for (Size v = 0; v < bytes * vectors; ++v)
        store_words(to + v * vector_bytes, x[v / vectors][v % vectors] ^ sums[v / vectors][v % vectors]);
    }
  }

  template <Size Height>
  [[gnu::noinline]] static void add_terms(Row<bytes>* result, const Map* left, const Row<pieces>* right, Size depth) {
    Row<bytes> sums[Height] = {};
    const Map* const end = left + depth;
    do {
#pragma GCC unroll 4
      for (Size piece = 0; piece < pieces; ++piece) {
#pragma GCC unroll 6
        for (Size r = 0; r < Height * bytes; ++r) {
          const Words table = Unit::load(left[r / bytes * depth].tables[piece][r % bytes]);
          for (Size v = 0; v < vectors; ++v) {
            sums[r / bytes][r % bytes][v] ^= Unit::apply(table, (*right)[piece][v]);
            keep_in_register(sums[r / bytes][r % bytes][v]);
          }
        }
      }
      ++right;
    } while (++left != end);
#pragma GCC unroll 6
    for (Size r = 0; r < Height * bytes; ++r) {
      for (Size v = 0; v < vectors; ++v) result[r / bytes][r % bytes][v] = sums[r / bytes][r % bytes][v];
    }
  }

  // Does the rows from `first` on in tiles of `Height` maps, and the rest in lower tiles. The maps of a tile stay in
  // the first-level cache while they meet all the panels.
  template <Size Height>
  static void multiply_from(Size first, const PanelProduct& product) {
    const Block& c = product.c;
    for (; parts_of(c.rows - first, shared_rows) >= Height; first += Height * shared_rows) {
      const Map* left = reinterpret_cast<const Map*>(product.left) + first / shared_rows * product.depth;
      for (Size j = 0; j < c.cols; j += cols) {
        const Size rows = least(Height * shared_rows, c.rows - first);
        const auto row = [&](Size r) { return c.data + (first + r) * c.stride + j * bytes; };
        for (Size r = 0; r < rows; ++r) __builtin_prefetch(row(r) + cols * bytes - 1, 1);
        Row<bytes> sums[Height];
        add_terms<Height>(sums, left,
                          reinterpret_cast<const Row<pieces>*>(product.panels + j / cols * product.panel_step),
                          product.depth);
        for (Size r = 0; r < rows; ++r) {
          Row<bytes> x;
          for (Size v = 0; v < bytes * vectors; ++v) {
            const Words sum = sums[r / shared_rows][v / vectors][v % vectors];
            x[v / vectors][v % vectors] = shared_rows == 2 ? sum >> r % 2 * 4 & 15 * lowest_bits : sum;
          }
          exchange_bytes(x);
          update_row(row(r), x, c.cols - j, product.keep);
        }
      }
    }
    if constexpr (Height > 1) multiply_from<(Height > 4 ? 4 : Height > 2 ? 2 : 1)>(first, product);
  }

  static void multiply(const PanelProduct& shared) { multiply_from<tile_maps>(0, PanelProduct(shared)); }
};
// NOLINTEND(modernize-avoid-c-arrays)

template <class Unit, Size Bits>
constexpr MapScheme map_scheme(const char* name, const costs::SchemeCosts& costs) {
  using Loops = Maps<Unit, Bits>;
  constexpr Size row_bytes = Loops::pieces * Loops::cols;
  return {{name,
           Loops::bytes,
           {Loops::tile_maps * Loops::shared_rows, Loops::cols, 1, costs::map_column_bytes / Loops::pieces,
            costs::map_left_bytes, costs::tile_most_rows, costs::tile_thread_rows},
           row_bytes,
           costs,
           [](std::uint64_t /*p*/) { return costs::map_column_bytes; },
           Loops::left_bytes,
           nullptr,
           Loops::pack_right,
           Loops::multiply},
          Bits,
          sizeof(typename Loops::Map),
          Loops::encode,
          Loops::pack_maps};
}

}  // namespace
}  // namespace sage_krylov
