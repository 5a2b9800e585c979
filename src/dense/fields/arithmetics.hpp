// The three arithmetics of prime fields, among which Field::make chooses.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> make_binary_field(const Kernel& kernel);
std::shared_ptr<const Field> make_word_field(std::uint64_t p, const Kernel& kernel);
std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p, const Kernel& kernel);

// The integers modulo an odd m below 2^64. They serve only for sums and products, so m need not be prime.
std::shared_ptr<const FieldWithMethods> make_crt_ring(std::uint64_t m, const Kernel& kernel);

}  // namespace sage_krylov
