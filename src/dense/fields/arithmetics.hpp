// The three arithmetics of prime fields, among which Field::make chooses.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> make_binary_field(const Kernel& kernel);
std::shared_ptr<const Field> make_word_field(std::uint64_t p, const Kernel& kernel);
std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p, const Kernel& kernel);
// The kernel with which a result of make_binary_field was made. The extensions of that field use it too.
const Kernel& kernel_of_binary_field(const Field& field);

// These make the integers modulo any m from 3 on, for m below 2^64 and for a larger m. Such a ring has the sums and the
// products of a Field. It must only be given to code that divides by nothing, or that expects a ZeroDivisor.
std::shared_ptr<const Field> make_word_ring(std::uint64_t m, const Kernel& kernel);
std::shared_ptr<const Field> make_wide_ring(std::span<const std::uint64_t> m, const Kernel& kernel);

// Field::invert has met an entry that has a factor in common with the modulus.
struct ZeroDivisor : std::invalid_argument {
  explicit ZeroDivisor(std::span<const std::uint64_t> words)
      : std::invalid_argument("the modulus is not prime, since an entry other than 0 has no inverse"),
        entry(std::make_shared<const std::vector<std::uint64_t>>(words.begin(), words.end())) {}

  std::shared_ptr<const std::vector<std::uint64_t>> entry;  // an exception must be copied without throwing
};

// The same for one of the odd moduli of the Chinese remainder theorem, whose products are not split again.
std::shared_ptr<const FieldWithMethods> make_crt_ring(std::uint64_t m, const Kernel& kernel);

}  // namespace sage_krylov
