// Winograd's form of Strassen's method, which multiplies matrices of 2 x 2 blocks with 7 products of blocks, not 8.
#pragma once

#include "dense/products/method.hpp"

namespace sage_krylov {

// Halves all three dimensions for as long as that is estimated to gain, and then multiplies by the base method. For an
// m x k by k x n product, the temporary matrices of all levels together have about (m k + k n + m n) / 3 entries.
// With several threads, each has such matrices for the part of the result that it works on.
//
// A prepared factor is halved at most once, and only with `halves_prepared`. It then takes 7/4 times the memory that
// the base method needs for it.
class WinogradProduct final : public ProductMethod {
 public:
  // `entry_cycles` is the time in which one entry is added to another.
  WinogradProduct(std::unique_ptr<ProductMethod> base, double entry_cycles, bool halves_prepared)
      : base_(std::move(base)), entry_cycles_(entry_cycles), halves_prepared_(halves_prepared) {}

  [[nodiscard]] std::string name() const override { return base_->name(); }
  void multiply(View c, ConstView a, ConstView b, Update update) const override;
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override;
  [[nodiscard]] double preparing_cycles(ProductShape shape) const override { return base_->preparing_cycles(shape); }
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override { return base_->prepared_cycles(shape); }
  [[nodiscard]] double cycles(ProductShape shape) const override;
  [[nodiscard]] double packed_bytes(Index k, Index n) const override { return base_->packed_bytes(k, n); }

 private:
  [[nodiscard]] double addition_cycles(ProductShape half) const;
  [[nodiscard]] bool splits(ProductShape shape) const;
  void multiply_by_parts(View c, ConstView a, ConstView b, Update update, int threads) const;

  std::unique_ptr<ProductMethod> base_;
  double entry_cycles_;
  bool halves_prepared_;
};

}  // namespace sage_krylov
