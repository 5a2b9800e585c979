#include "dense/field.hpp"

#include <bit>

#include "dense/fields/arithmetics.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> Field::make(std::span<const std::uint64_t> p) {
  while (!p.empty() && p.back() == 0) p = p.first(p.size() - 1);
  if (p.size() > 1) return make_wide_field(p);
  if (p.empty() || p[0] < 2) throw std::invalid_argument("the modulus must be a prime, not 0 or 1");
  return p[0] == 2 ? make_binary_field() : make_word_field(p[0]);
}

Index Field::modulus_bits() const { return 64 * std::ssize(modulus_) - std::countl_zero(modulus_.back()); }

}  // namespace sage_krylov
