// A TileProduct in vector registers, for any instruction that adds dot products of lanes.
#pragma once

#include "dense/kernels/plane_loops.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// Computes the part of the tile that starts at row i and column j, and keeps its sums in Rows x Vectors registers.
template <class Isa, bool OneRow, int Rows, int Vectors>
void multiply_in_registers(const TileProduct& tile, std::ptrdiff_t i, std::ptrdiff_t j) {
  typename Isa::Vector sums[Rows][Vectors] = {};  // NOLINT(modernize-avoid-c-arrays)
  const std::ptrdiff_t left_stride = OneRow ? 0 : tile.stride;
  const std::ptrdiff_t right_stride = OneRow ? tile.stride : 0;
  for (std::ptrdiff_t q = 0; q < tile.pairs; ++q) {
    const std::uint32_t* left = tile.left + i * left_stride + q * tile.left_step;
    const std::uint32_t* right = tile.right + i * right_stride + q * tile.right_step + j;
    for (const std::uint32_t* end = left + tile.lanes; left != end; ++left, right += tile_size) {
#pragma GCC unroll 16
      for (int r = 0; r < Rows; ++r) {
        const auto lane = Isa::broadcast(left[r * left_stride]);
#pragma GCC unroll 8
        for (int v = 0; v < Vectors; ++v)
          Isa::add_dot(sums[r][v], lane, Isa::load(right + r * right_stride + v * Isa::lanes));
      }
    }
  }
#pragma GCC unroll 16
  for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 8
    for (int v = 0; v < Vectors; ++v) Isa::store(tile.sums + (i + r) * tile_size + j + v * Isa::lanes, sums[r][v]);
  }
}

// Computes the rows from i on in groups of `Rows`, and the remaining ones in smaller groups.
template <class Isa, bool OneRow, int Rows>
void multiply_by_groups(const TileProduct& tile, std::ptrdiff_t i) {
  constexpr int vectors = Rows <= 2 ? tile_size / Isa::lanes : Isa::vectors;
  for (; i + Rows <= tile.rows; i += Rows) {
    for (std::ptrdiff_t j = 0; j < tile_size; j += vectors * Isa::lanes) {
      multiply_in_registers<Isa, OneRow, Rows, vectors>(tile, i, j);
    }
  }
  if constexpr (Rows > 1) multiply_by_groups<Isa, OneRow, (Rows > 4 ? 4 : Rows / 2)>(tile, i);
}

template <class Isa>
void multiply_tile(const TileProduct& tile) {
  multiply_by_groups<Isa, false, Isa::rows>(tile, 0);
}

template <class Isa>
void multiply_row(const TileProduct& tile) {
  multiply_by_groups<Isa, true, Isa::lanes / 4>(tile, 0);
}

template <class Isa>
constexpr DigitLoops digit_loops(double speed) {
  return {Isa::is_left_signed, 1,       speed,   multiply_tile<Isa>,
          multiply_row<Isa>,   nullptr, nullptr, plane_loops<Isa::is_left_signed>};
}

}  // namespace
}  // namespace sage_krylov
