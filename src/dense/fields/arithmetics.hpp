// The three implementations of Field, among which Field::make chooses.
#pragma once

#include "dense/products/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> make_binary_field(const Kernel& kernel);
std::shared_ptr<const Field> make_word_field(std::uint64_t p, const Kernel& kernel);
std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p, const Kernel& kernel);

// The integers modulo an odd m below 2^64. They serve only for sums and products, so m need not be prime.
std::shared_ptr<const FieldWithMethods> make_residue_ring(std::uint64_t m, const Kernel& kernel);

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
