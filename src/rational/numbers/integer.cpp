#include <algorithm>
#include <cmath>

#include "runtime/memory.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/integer.hpp"

namespace sage_krylov {

Integer Integer::copy_of(const fmpz* value) {
  Integer result;
  fmpz_set(result, value);
  return result;
}

Integer Integer::of_words(std::span<const std::uint64_t> words) {
  const std::vector<ulong> limbs(words.begin(), words.end());
  Integer result;
  fmpz_set_ui_array(result, limbs.data(), std::ssize(limbs));
  return result;
}

std::vector<std::uint64_t> Integer::words(Index count) const {
  std::vector<ulong> limbs(std::max<Index>(count, static_cast<Index>(fmpz_size(&value_))));
  fmpz_get_ui_array(limbs.data(), std::ssize(limbs), &value_);
  return {limbs.begin(), limbs.end()};
}

bool operator==(const Integer& a, const Integer& b) { return fmpz_equal(a, b) != 0; }

Integer operator*(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_mul(result, a, b);
  return result;
}

Integer operator/(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_divexact(result, a, b);
  return result;
}

Integer gcd(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_gcd(result, a, b);
  return result;
}

Integer power(const Integer& a, Index exponent) {
  require_integer_memory(1, log_bound(a) * static_cast<double>(exponent));
  Integer result;
  fmpz_pow_ui(result, a, exponent);
  return result;
}

// The margin covers the roundings here, and those of the few sums and products in which a caller uses the result.
double log_bound(const fmpz* x) {
  if (fmpz_is_zero(x) != 0) return 0;
  slong exponent = 0;
  const double fraction = std::abs(fmpz_get_d_2exp(&exponent, x));
  return (std::log2(fraction) + static_cast<double>(exponent)) * (1 + 1e-9) + 1e-12;
}

void require_integer_memory(double count, double bits) {
  constexpr double scratch_copies = 12;  // for a fast Fourier transform
  constexpr double most_bits = 0x1p36;   // GMP ends the process if an integer has twice as many
  if (count < 1) return;
  require_memory(count * (bits < 62 ? 8 : 56 + bits / 8) + scratch_copies * bits / 8);
  if (bits > most_bits) throw OutOfMemory("this computation needs an integer of more than 2^36 bits");
}

}  // namespace sage_krylov
