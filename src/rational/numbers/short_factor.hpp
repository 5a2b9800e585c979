// A matrix of short integers that is prepared to be the right factor of long ones, as it is in an iteration.
//
// The long integers are cut into digits, and the product of the digits is taken in doubles. The digits are so short
// that every sum stays below 2^53, and is therefore exact. That is several times as fast as FLINT, and it skips the
// zeros.
#pragma once

#include <optional>

#include "rational/numbers/integer_matrix.hpp"

namespace sage_krylov {

class ShortFactor {
 public:
  // Returns nothing if the entries are too long, or if the matrix is too small to gain.
  static std::optional<ShortFactor> of(const IntegerMatrix& b);

  // Returns `a` times the matrix. The shapes must agree.
  [[nodiscard]] IntegerMatrix multiply(const IntegerMatrix& a) const;

 private:
  struct Term {
    Index row;
    double value;
  };

  ShortFactor() = default;
  // The time of the product for one digit of a row.
  [[nodiscard]] double digit_cycles() const;
  void multiply_row(fmpz* c, const fmpz* a) const;

  Index rows_ = 0;
  Index digit_bits_ = 0;
  std::vector<Term> terms_;  // those that are not zero, column after column
  std::vector<Index> starts_;
};

}  // namespace sage_krylov
