// FLINT's integers of any size, as values that free themselves.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "runtime/errors.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/fmpz.h>

namespace sage_krylov {

// It can be passed wherever FLINT asks for an fmpz_t.
class Integer {
 public:
  explicit Integer(Index value = 0) { fmpz_set_si(&value_, value); }
  static Integer copy_of(const fmpz* value);
  // The words are those of a natural number, the least significant one first.
  static Integer of_words(std::span<const std::uint64_t> words);
  Integer(const Integer& other) { fmpz_set(&value_, other); }
  Integer(Integer&& other) noexcept : value_(std::exchange(other.value_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Integer() { fmpz_clear(&value_); }

  operator fmpz*() { return &value_; }
  operator const fmpz*() const { return &value_; }

  [[nodiscard]] bool is_one() const { return value_ == 1; }
  // Returns at least `count` words of a natural number.
  [[nodiscard]] std::vector<std::uint64_t> words(Index count = 1) const;

 private:
  fmpz value_ = 0;
};

using Integers = std::vector<Integer>;

bool operator==(const Integer& a, const Integer& b);
Integer operator*(const Integer& a, const Integer& b);
// The division must be exact.
Integer operator/(const Integer& a, const Integer& b);
Integer gcd(const Integer& a, const Integer& b);
Integer power(const Integer& a, Index exponent);

// Returns a number that is just above the binary logarithm of |x|, or 0 if x is 0.
double log_bound(const fmpz* x);

// Throws OutOfMemory unless FLINT has room to make that many integers of that many bits, and to work on one of them.
void require_integer_memory(double count, double bits);

}  // namespace sage_krylov
