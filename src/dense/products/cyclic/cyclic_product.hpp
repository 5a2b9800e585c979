// Products of matrices of polynomials modulo x^N - 1 over GF(p), where N is a power of 2.
//
// The coefficients are read as integers, and the product is computed modulo a few primes q of 49 bits, each of which
// has the roots of x^N - 1. A fast Fourier transform finds the values of an entry at those N points, the matrices of
// values are multiplied, and the inverse transform gives coefficients again. The Chinese remainder theorem then gives
// the integers.
#pragma once

#include "dense/fields/limbs.hpp"
#include "dense/kernels/kernel.hpp"
#include "dense/products/method.hpp"

namespace sage_krylov {

class CyclicProduct {
 public:
  // The values of some polynomials, modulo each prime.
  struct Values {
    Index step;  // the doubles from one block of points to the next
    Buffer buffer;
  };

  // The size N is at least least_points. No coefficient of a product may be a sum of more than `terms` terms.
  CyclicProduct(const Field& field, Index size, double terms, const TransformLoops& loops);
  // Estimates the time of a product of that shape. It is infinite if the field is no prime field, or is too large.
  static double cycles(const Field& field, Index size, double terms, ProductShape shape, const TransformLoops& loops);
  // Estimates the time to evaluate or interpolate one polynomial.
  [[nodiscard]] double transform_cycles() const;

  [[nodiscard]] Values room_for(Index polynomials) const;
  // Each row of `polynomials` holds at most N coefficients. Row i gets the number first + i step among the values.
  void evaluate(const Values& values, Index first, Index step, ConstView polynomials) const;
  // The entries of a and c are numbered row after row, and those of b column after column.
  void multiply(const Values& c, const Values& a, const Values& b, ProductShape shape) const;
  // Row i receives the coefficients of polynomial first + i, from that degree on. They must lie below the degree N.
  void interpolate(View polynomials, const Values& values, Index first, Index degree) const;

 private:
  [[nodiscard]] PointBlocks blocks(const Values& values, Index prime, Index polynomial) const;
  [[nodiscard]] double* roots(Index prime, bool inverse) const;
  void join(std::uint64_t* entries, const std::uint64_t* remainders, Index count) const;

  const Field& field_;
  const TransformLoops& loops_;
  Index size_, primes_;
  Buffer roots_;
  std::vector<double> factors_;  // M / (N q) is the inverse of this modulo q, where M is the product of the primes
  Limbs cofactors_;              // each M / q, and then -M, modulo p; times 2^64 if p has one word
};

}  // namespace sage_krylov
