// The schemes that rest on GFNI. Its instruction gf2p8affineqb reads each word of a vector as a matrix of 8 x 8 bits,
// and applies it to the 8 bytes in the same word of another vector. Bit i of the image of a byte is the parity of the
// bits that the byte shares with byte 7 - i of the matrix.
//
// The loops take that instruction as a function Affine(bytes, matrices), so that they can also be tested without it.
#pragma once

#include "dense/kernels/bit_blocks.hpp"
#include "dense/kernels/map_scheme.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// The Unit of map_scheme.hpp.
template <Words (*Affine)(Words, Words)>
struct AffineUnit {
  using Table = std::uint64_t;
  static constexpr Size piece_bits = 8;

  static Table encode(const std::uint8_t* images) {
    Table matrix = 0;
    for (unsigned bit = 0; bit < 64; ++bit) matrix |= Table{images[bit % 8] >> (7 - bit / 8) & 1U} << bit;
    return matrix;
  }
  static Words load(Table matrix) { return Words{} + matrix; }
  static Words apply(Words matrices, Words bytes) { return Affine(bytes, matrices); }
};

// The product over GF(2). All three matrices are cut into squares of 8 x 8 bits, each of which takes a word.
// NOLINTBEGIN(modernize-avoid-c-arrays)
template <Words (*Affine)(Words, Words)>
struct BitSquares {
  static constexpr Size row_vectors = table_row_bytes / vector_bytes;
  // Eight rows of a panel, either as rows or as the squares that they consist of.
  using Band = Words[8][row_vectors];

  static Size left_bytes(Size rows, Size depth) { return 64 * parts_of(rows, 8) * parts_of(depth, 64); }

  // The rows of a square are put in the opposite order. Its images of the single bits are then its columns.
  static void pack_right(std::uint8_t* panels, Size panel_step, const ConstBlock& b, std::uint64_t /*p*/) {
    pack_bit_panels(panels, panel_step, b);
    for (Size j = 0; j < b.cols; j += 8 * table_row_bytes, panels += panel_step) {
      for (Size i = 0; i < b.rows; i += 8) {
        Band& band = reinterpret_cast<Band*>(panels)[i / 8];
        for (Size v = 0; v < row_vectors; ++v) {
          Words squares[8];
          for (Size r = 0; r < 8; ++r) squares[7 - r] = i + r < b.rows ? band[r][v] : Words{};
          transpose_cells<8>(squares);
          for (Size u = 0; u < 8; ++u) band[u][v] = Affine(Words{} + 0x0102040810204080U, squares[u]);
        }
      }
    }
  }

  static void multiply(const PanelProduct& product) {
    const Block& c = product.c;
    const Size bands = parts_of(product.depth, 8);
    for (Size j = 0; j < c.cols; j += 8 * table_row_bytes) {
      const auto* panel =
          reinterpret_cast<const Band*>(product.panels + j / (8 * table_row_bytes) * product.panel_step);
      for (Size i = 0; i < c.rows; i += 8) {
        const auto* left = reinterpret_cast<const std::uint64_t*>(product.left + left_bytes(i, product.depth));
        Band rows;
        for (Size v = 0; v < row_vectors && j + 8 * v * vector_bytes < c.cols; ++v) {
          Words sums[8] = {};
          for (Size k = 0; k < bands; ++k) {
#pragma GCC unroll 8
            for (Size u = 0; u < 8; ++u) sums[u] ^= Affine(Words{} + left[k], panel[k][u][v]);
          }
          transpose_cells<8>(sums);
          for (Size r = 0; r < 8; ++r) rows[r][v] = sums[r];
        }
        update_bits({c.data + i * c.stride, least(8, c.rows - i), c.cols, c.stride, c.bit}, j,
                    reinterpret_cast<const std::uint64_t*>(rows), product.keep);
      }
    }
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

template <Words (*Affine)(Words, Words)>
constexpr Scheme bit_square_scheme(const costs::SchemeCosts& costs) {
  using Loops = BitSquares<Affine>;
  return {"squares of bits",
          0,
          {8, 8 * table_row_bytes, 8, costs::square_depth, costs::tile_left_bytes, costs::table_most_rows,
           costs::tile_thread_rows},
          table_row_bytes,
          costs,
          [](std::uint64_t /*p*/) { return costs::square_depth; },
          Loops::left_bytes,
          [](std::uint8_t* left, const ConstBlock& a, std::uint64_t /*p*/) {
            pack_bit_squares(reinterpret_cast<std::uint64_t*>(left), a);
          },
          Loops::pack_right,
          Loops::multiply};
}

template <Words (*Affine)(Words, Words)>
struct AffineSchemes {
  static constexpr Scheme squares = bit_square_scheme<Affine>(costs::gfni_bits(vector_bytes));
  // NOLINTNEXTLINE(modernize-avoid-c-arrays)
  static constexpr MapScheme maps[] = {
      map_scheme<AffineUnit<Affine>, 8>("matrices of bits", costs::gfni_maps(vector_bytes, 1)),
      map_scheme<AffineUnit<Affine>, 16>("matrices of bits", costs::gfni_maps(vector_bytes, 2)),
  };
  static constexpr ListOf<MapScheme> list{maps, sizeof maps / sizeof(MapScheme)};
  static constexpr Routines routines{.bit_squares = &squares, .affine = &list};
};

}  // namespace
}  // namespace sage_krylov
