// A TileProduct in vector registers, for any instruction that adds dot products of lanes.
// Like entry_loops.hpp, it is compiled once for each instruction set.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): see above

// Keeps Rows x Vectors registers of sums, from row i and column j of the tile on.
template <class Isa, int Rows, int Vectors>
void multiply_in_registers(const TileProduct& tile, std::ptrdiff_t i, std::ptrdiff_t j) {
  typename Isa::Vector sums[Rows][Vectors] = {};  // NOLINT(modernize-avoid-c-arrays)
  const std::ptrdiff_t stride = tile.left_stride;
  for (std::ptrdiff_t q = 0; q < tile.pairs; ++q) {
    const std::uint32_t* left = tile.left + i * stride + q * tile.left_step;
    const std::uint32_t* right = tile.right + q * tile.right_step + j;
    for (const std::uint32_t* end = left + tile.lanes; left != end; ++left, right += tile_size) {
      typename Isa::Vector columns[Vectors];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 4
      for (int v = 0; v < Vectors; ++v) columns[v] = Isa::load(right + v * Isa::lanes);
#pragma GCC unroll 16
      for (int r = 0; r < Rows; ++r) {
        const auto lane = Isa::broadcast(left[r * stride]);
#pragma GCC unroll 4
        for (int v = 0; v < Vectors; ++v) Isa::add_dot(sums[r][v], lane, columns[v]);
      }
    }
  }
#pragma GCC unroll 16
  for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
    for (int v = 0; v < Vectors; ++v) Isa::store(tile.sums + (i + r) * tile_size + j + v * Isa::lanes, sums[r][v]);
  }
}

// Takes the rows from i on by groups of Rows, and what remains by smaller groups.
template <class Isa, int Rows = Isa::rows>
void multiply_by_rows(const TileProduct& tile, std::ptrdiff_t i = 0) {
  constexpr int vectors = Rows <= 2 ? tile_size / Isa::lanes : 2;
  for (; i + Rows <= tile.rows; i += Rows) {
    for (std::ptrdiff_t j = 0; j < tile_size; j += vectors * Isa::lanes)
      multiply_in_registers<Isa, Rows, vectors>(tile, i, j);
  }
  if constexpr (Rows > 1) multiply_by_rows<Isa, (Rows > 4 ? 4 : Rows / 2)>(tile, i);
}

}  // namespace
}  // namespace sage_krylov
