// The product over GF(p), computed as exact products of matrices of digits. kernels/digits.hpp defines the terms.
#pragma once

#include "dense/kernels/digits.hpp"
#include "dense/products/packed/packed_product.hpp"

namespace sage_krylov {

// A subclass cuts its entries into digits, and turns sums of products of digits into entries.
class DigitProduct : public PackedProduct {
 public:
  [[nodiscard]] std::string name() const final { return "digits"; }
  [[nodiscard]] double preparing_cycles(ProductShape shape) const final;
  [[nodiscard]] double prepared_cycles(ProductShape shape) const final;

 protected:
  // `fold_cycles` is the time that `fold` takes for each entry.
  DigitProduct(const DigitLoops& loops, Index planes, double fold_cycles);

  // These do the work of the functions of the same names in PlaneLoops. `rows` has a whole number of lanes, and
  // tile_size columns. `tile` may have fewer columns.
  virtual void split_left(std::uint32_t* planes, Index step, ConstView row) const = 0;
  virtual void split_right(std::uint32_t* planes, Index step, ConstView rows) const = 0;
  virtual void fold(View tile, const std::int32_t* sums, Update update) const = 0;

  const Index planes_;
  const Index weights_;  // the number of powers of 256 among the products of two digits

 private:
  [[nodiscard]] Index left_bytes(Index rows, Index depth) const final;
  void pack_left(std::uint8_t* left, ConstView a) const final;
  void pack_right(const Panels& panels, Index first_row, ConstView rows) const final;
  void multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels, Update update) const final;
  [[nodiscard]] double shared_cycles(ProductShape shape) const final;

  [[nodiscard]] Index lanes_for(Index depth) const;
  [[nodiscard]] Index left_stride(Index depth) const;
  void multiply_tiles(View c, TileProduct tile, Index panel_step, Update update) const;
  void multiply_row(View c, TileProduct tile, Index panel_step, Update update) const;
  void multiply_planes(TileProduct tile, void (*kernel)(const TileProduct&)) const;

  const DigitLoops& loops_;
  double fold_cycles_;
};

// The two subclasses. The first is for an odd modulus below 2^64, and `prime` must outlive it. The second is for a
// larger one, and needs loops whose left digits are unsigned.
std::unique_ptr<ProductMethod> word_digit_product(const Kernel& kernel, const WordPrime& prime, Index entry_bytes);
std::unique_ptr<ProductMethod> wide_digit_product(const DigitLoops& loops, const Field& field);

}  // namespace sage_krylov
