// The interface of the loops that multiply by digits, for processors that have a dot product of bytes.
//
// Each entry is cut into digits of 8 bits. A plane is the matrix of the digits that have the same weight. The right
// factor has signed digits, and the left factor has the kind that the instruction asks for. A lane is 32 bits that hold
// four digits, which are neighbours in the inner dimension of the product. The loops add exact dot products of lanes to
// sums of 32 bits. Folding then turns the sums of all the weights into entries modulo p.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {

constexpr std::ptrdiff_t lane_digits = 4;
// A tile is the part of the result that one call computes. It has this many columns, and at most this many rows.
constexpr std::ptrdiff_t tile_size = 32;

// The arguments of one call. DigitLoops::multiply sets sums[i][j] to the sum, over q < pairs and k < lanes, of the dot
// products
//   left[i * stride + q * left_step + k] . right[q * right_step + k * tile_size + j].
// DigitLoops::multiply_row has only one row on the left. There, i * stride is added to the position on the right
// instead, so that row i of the sums comes from the i-th group of tile_size columns of the right factor.
struct TileProduct {
  std::int32_t* sums;
  const std::uint32_t* left;
  const std::uint32_t* right;
  std::ptrdiff_t rows;
  std::ptrdiff_t lanes;  // both factors are padded to a multiple of DigitLoops::lane_multiple, the left with zeros
  std::ptrdiff_t pairs;
  std::ptrdiff_t stride;
  std::ptrdiff_t left_step;
  std::ptrdiff_t right_step;
  const char* upcoming;  // `upcoming_lines` cache lines from here will be read soon
  std::ptrdiff_t upcoming_lines;
};

// The conversions between digits and entries of one size. `step` is the distance between two planes, in lanes.
struct PlaneLoops {
  // Cuts `count` entries of a row of the left factor into digits.
  void (*split_left)(std::uint32_t* planes, std::ptrdiff_t step, const void* row, std::ptrdiff_t count,
                     const WordPrime& prime);
  // Cuts tile_size columns of the right factor into digits, for as many rows as fill that many lanes.
  void (*split_right)(std::uint32_t* planes, std::ptrdiff_t step, const void* rows, std::ptrdiff_t stride,
                      std::ptrdiff_t lanes, const WordPrime& prime);
  // Sets c to keep * c + sign * (the sum of 256^s sums[s]) modulo p, for `rows` rows of tile_size entries. Each sums[s]
  // is a whole tile.
  void (*fold)(void* c, std::ptrdiff_t stride, std::ptrdiff_t rows, const std::int32_t* sums, bool keep, int sign,
               const WordPrime& prime);
};

struct DigitLoops {
  bool is_left_signed;
  std::ptrdiff_t lane_multiple;
  double speed;  // products of digits per cycle, roughly
  void (*multiply)(const TileProduct& tile);
  void (*multiply_row)(const TileProduct& tile);
  // Each thread calls these before and after its calls of `multiply`. They may be null.
  void (*enter)();
  void (*leave)();
  const PlaneLoops* planes;  // for entries of 1, 2, 4 and 8 bytes
};

}  // namespace sage_krylov
