// Numbers the basis of the intertwiners of two matrices A and B, which intertwiners.hpp describes.
//
// Hook i consists of the pairs (i, i), (i + 1, i), (i, i + 1), (i + 2, i) and so on, of a block of A and a block of B.
// The basis goes through the hooks in turn. Stored slices of a basis rely on this order.
#pragma once

#include <functional>

#include "dense/matrix.hpp"

namespace sage_krylov {

class IntertwinerNumbering {
 public:
  // The basis element that sends the generator of the block `from` to x^power g / gcd(f, g), in the block `to`.
  struct Place {
    Index from, to, power;
  };

  // It is given the degrees of the invariant factors, and a function for the degree of the gcd of two of them.
  IntertwinerNumbering(IndexSpan of_a, IndexSpan of_b, const std::function<Index(Index, Index)>& common_degree);

  [[nodiscard]] Index dimension() const { return hook_starts_.back(); }
  // Throws std::invalid_argument unless the number is below the dimension, and is not negative.
  [[nodiscard]] Place place_of(Index number) const;

 private:
  [[nodiscard]] Index hook_dimension(Index i) const;

  Indices a_runs_, b_runs_;
  std::vector<Indices> degrees_;  // of the gcd, for each run of A and each run of B
  Indices hook_starts_;
};

}  // namespace sage_krylov
