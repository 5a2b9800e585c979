// The three implementations of Field, among which Field::make chooses.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> make_binary_field();
std::shared_ptr<const Field> make_word_field(std::uint64_t p);
std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p);

// The Multiplier of an arithmetic that has nothing to prepare.
class PlainMultiplier final : public Multiplier {
 public:
  explicit PlainMultiplier(ConstView b) : b_(b) {}
  void multiply(View c, ConstView a, Update update) const override {
    b_.field->multiply(c, a, b_.block(0, 0, a.cols, c.cols), update);
  }

 private:
  ConstView b_;
};

}  // namespace sage_krylov
