// The product by one scheme of a kernel. kernels/scheme.hpp defines the term.
#pragma once

#include "dense/products/packed/packed_product.hpp"

namespace sage_krylov {

class SchemeProduct : public PackedProduct {
 public:
  // The scheme must serve the modulus p.
  SchemeProduct(const Scheme& scheme, std::uint64_t p)
      : PackedProduct(scheme.blocking, scheme.panel_row_bytes), scheme_(scheme), p_(p), period_(scheme.period(p)) {}

  [[nodiscard]] std::string name() const override { return scheme_.name; }
  [[nodiscard]] double preparing_cycles(ProductShape shape) const override;
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override;

 private:
  [[nodiscard]] Index left_bytes(Index rows, Index depth) const override { return scheme_.left_bytes(rows, depth); }
  void pack_left(std::uint8_t* left, ConstView a) const override;
  void pack_right(const Panels& panels, Index first_row, ConstView rows) const override;
  void multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels, Update update) const override;

  const Scheme& scheme_;
  std::uint64_t p_;
  Index period_;
};

}  // namespace sage_krylov
