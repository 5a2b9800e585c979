// Lifting finds a matrix of integers or fractions from its images modulo many primes, by the Chinese remainder theorem.
#pragma once

#include "rational/lifting/collection.hpp"

namespace sage_krylov {

class Lifting : public Collection {
 public:
  using Collection::Collection;

  // Returns the integers of least absolute value that have the kept images, of which there must be at least one.
  [[nodiscard]] IntegerMatrix integers() const;
  // Returns the integers, where the images are those of integers below 2^bits in absolute value and have no shape.
  IntegerMatrix integers_below(double bits);
  // Adds primes until small fractions have the kept images and pass the test, which must be a proof.
  RationalMatrix fractions_that(const std::function<bool(const RationalMatrix&)>& are_right);

 private:
  [[nodiscard]] std::optional<RationalMatrix> fractions() const;
};

}  // namespace sage_krylov
