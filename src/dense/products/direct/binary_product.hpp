// The products over GF(2) that work in place, for shapes that do not pay for packing.
#pragma once

#include "dense/products/method.hpp"

namespace sage_krylov {

// Computes c += a b by adding the rows of b that the bits of a select. No dimension may be 0.
void add_selected_rows(View c, ConstView a, ConstView b);

class SelectedRows final : public ProductMethod {
 public:
  [[nodiscard]] std::string name() const override { return "rows"; }
  void multiply(View c, ConstView a, ConstView b, Update update) const override;
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override;
};

// The method of the four Russians, on strips that are much narrower than the panels of a kernel.
class NarrowTables final : public ProductMethod {
 public:
  [[nodiscard]] std::string name() const override { return "narrow tables"; }
  void multiply(View c, ConstView a, ConstView b, Update update) const override;
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override;
};

}  // namespace sage_krylov
