// The frame that all products on a kernel share.
//
// To pack a factor is to copy it into the form and the order in which a kernel reads it. The right factor is packed
// whole. It is cut into blocks of rows, and each block is cut into panels of a few columns. The left factor is packed
// one block at a time, and each such block then meets all the panels that have the matching rows. The frame chooses
// the blocks and shares them among the threads. A subclass supplies the packing and the arithmetic.
#pragma once

#include "dense/kernels/scheme.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

// Some consecutive panels of one block.
struct Panels {
  std::uint8_t* data;
  Index step;   // the bytes from one panel to the next
  Index depth;  // the rows of a panel, with its padding
};

class PackedProduct : public ProductMethod {
 public:
  void multiply(View c, ConstView a, ConstView b, Update update) const final;
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const final;
  [[nodiscard]] double packed_bytes(Index k, Index n) const final {
    return static_cast<double>(k) * static_cast<double>(ceil_div(n, blocking_.panel_cols) * panel_row_bytes_);
  }
  [[nodiscard]] Index col_step() const final { return blocking_.panel_cols; }

 protected:
  PackedProduct(const Blocking& blocking, Index panel_row_bytes)
      : blocking_(blocking), panel_row_bytes_(panel_row_bytes) {}

  // The bytes of a packed block of the left factor, with any scratch space that `multiply_packed` needs.
  [[nodiscard]] virtual Index left_bytes(Index rows, Index depth) const = 0;
  // This must pad each row with zeros, since the matching rows of the panels may hold anything.
  virtual void pack_left(std::uint8_t* left, ConstView a) const = 0;
  // Packs some rows of a block. `first_row` is the place of the first one in the block, and is a multiple of the step.
  virtual void pack_right(const Panels& panels, Index first_row, ConstView rows) const = 0;
  // `depth` is the number of columns of the packed left factor.
  virtual void multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels, Update update) const = 0;
  // The cycles from which the number of threads is chosen.
  [[nodiscard]] virtual double shared_cycles(ProductShape shape) const { return prepared_cycles(shape); }

 private:
  class Factor;

  Blocking blocking_;
  Index panel_row_bytes_;
};

}  // namespace sage_krylov
