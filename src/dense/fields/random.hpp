// Pseudo-random entries that are the same in every run and on every machine.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// The SplitMix64 generator of Steele, Lea and Flood.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }
  // Entries are close to uniform, which is all that the running times need.
  Matrix matrix(const Field& field, Index rows, Index cols);

 private:
  std::uint64_t state_;
};

}  // namespace sage_krylov
