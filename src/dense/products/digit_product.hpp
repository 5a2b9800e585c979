// The product over GF(p), computed as exact products of matrices of digits. kernels/kernel.hpp defines the terms.
#pragma once

#include "dense/matrix.hpp"
#include "dense/products/kernels/kernel.hpp"

namespace sage_krylov {

// How one field cuts its entries into digits, and turns sums of products of digits into entries.
class DigitCodec {
 public:
  DigitCodec(const Kernel& kernel, Index modulus_bytes);
  DigitCodec(const DigitCodec&) = delete;
  DigitCodec& operator=(const DigitCodec&) = delete;
  virtual ~DigitCodec() = default;

  // These do the work of the functions of the same names in EntryLoops. `rows` has a whole number of lanes, and
  // tile_size columns. `tile` may have fewer columns.
  virtual void split_left(std::uint32_t* planes, Index step, ConstView row) const = 0;
  virtual void split_right(std::uint32_t* planes, Index step, ConstView rows) const = 0;
  virtual void fold(View tile, const std::int32_t* sums, Update update) const = 0;

  [[nodiscard]] double cycles(Index m, Index k, Index n) const;

  const Kernel& kernel;
  const Index left_planes;
  const Index right_planes;
  const Index left_digit_bytes;
  const Index weights;  // the number of powers of 256 among the products of two digits
  // No 32-bit sum can overflow up to this inner dimension. It may be less than that bound, to suit the cache.
  const Index depth;
};

// A packed right factor. It is cut into blocks of up to codec.depth rows, and each block is cut into panels of
// tile_size columns.
class DigitMultiplier final : public Multiplier {
 public:
  DigitMultiplier(const DigitCodec& codec, ConstView b);
  void multiply(View c, ConstView a, Update update) const override;

 private:
  [[nodiscard]] Index lanes_for(Index depth) const;
  [[nodiscard]] Index plane_step() const { return block_lanes_ * tile_size; }
  [[nodiscard]] Index panel_step() const { return codec_.right_planes * plane_step(); }
  [[nodiscard]] std::uint32_t* panel(Index block, Index number) const;
  void pack(ConstView b, Index first_lane, Index lanes) const;
  void multiply_block(View c, ConstView a, Index first_panel, Update update) const;
  void multiply_tiles(View c, TileProduct tile, Update update) const;
  void multiply_row(View c, TileProduct tile, Update update) const;
  void multiply_planes(TileProduct tile, void (*kernel)(const TileProduct&)) const;

  const DigitCodec& codec_;
  Index depth_;        // the rows of a block
  Index block_lanes_;  // the lanes of one column of one plane of a block
  Index panels_;
  Buffer packed_;
};

}  // namespace sage_krylov
