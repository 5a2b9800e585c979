// FLINT's matrices of integers, as values that free themselves.
#pragma once

#include "rational/numbers/integer.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>

namespace sage_krylov {

class IntegerMatrix {
 public:
  // The entries are zero at first.
  explicit IntegerMatrix(Index rows = 0, Index cols = 0);
  IntegerMatrix(const IntegerMatrix& other);
  IntegerMatrix(IntegerMatrix&& other) noexcept : IntegerMatrix() { std::swap(value_, other.value_); }
  IntegerMatrix& operator=(IntegerMatrix other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~IntegerMatrix() { fmpz_mat_clear(&value_); }

  [[nodiscard]] Index rows() const { return value_.r; }
  [[nodiscard]] Index cols() const { return value_.c; }
  // The rows follow each other without gaps.
  [[nodiscard]] fmpz* row(Index i) { return value_.entries + i * value_.c; }
  [[nodiscard]] const fmpz* row(Index i) const { return value_.entries + i * value_.c; }
  [[nodiscard]] const fmpz_mat_struct* get() const { return &value_; }

  // The bits of the largest entry, and the mean over all entries, in which one that fits in a word counts as 0.
  [[nodiscard]] double most_bits() const;
  [[nodiscard]] double mean_bits() const;

 private:
  fmpz_mat_struct value_{};
};

// It can be interrupted, and uses threads.
IntegerMatrix product(const IntegerMatrix& a, const IntegerMatrix& b);

}  // namespace sage_krylov
