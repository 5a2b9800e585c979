// Lifts monic divisors of the characteristic polynomial of a matrix A, and says when they are certain.
//
// Let d and S be as for the class Norm, and let M = d A. The divisors are lifted for M, where their coefficients are
// integers. There are two proofs. Both show that some integers are zero, since they are multiples of all the kept
// primes and are smaller than the product of those.
//
// 1. If f(M) is zero modulo each prime, then its entries are such integers, and value_bits bounds them. The same holds
//    for v f(M).
// 2. Let a monic D divide a minor of x I - M modulo each prime. Then the coefficients of the remainder are such
//    integers. Let R be at least 1 and bound the roots of D, and put x = R y. By Newton's interpolation formula, the
//    absolute values of the coefficients of y^j modulo D add up to at most 3^j. So the remainder is below the product
//    of the numbers 3 (R + r), where r is the sum of the absolute values in a row of M. If the minor also has rows of
//    integers, each of them multiplies that by its own such sum.
#pragma once

#include "rational/lifting/lifting.hpp"

namespace sage_krylov {

class DivisorLifting {
 public:
  // The question is one of those about M, still without d. The matrix must outlive the lifting.
  DivisorLifting(const RationalMatrix& a, Question question);

  // Adds some primes, and lifts the divisors again. The first call takes only one prime.
  void improve();

  [[nodiscard]] const Indices& degrees() const { return lifting_.shape(); }
  // The divisors for M.
  [[nodiscard]] const RationalPolynomials& integral() const { return divisors_; }
  // Divisor i for A itself.
  [[nodiscard]] RationalPolynomial divisor(Index i) const {
    return with_roots_divided(divisors_[i], norm_.denominator);
  }
  [[nodiscard]] std::uint64_t last_prime() const { return lifting_.kept().back().prime; }

  // Whether the first proof holds for the first divisor, and for a vector of integers whose absolute values add up to
  // at most 2^vector_bits.
  [[nodiscard]] bool proves_value(double vector_bits = 0) const;
  // Whether the second proof holds for all products of the divisors after the first, and for further rows that have
  // that many bits in all. Modulo each prime, all the divisors must multiply to the characteristic polynomial, and this
  // also proves that for the lifted ones.
  [[nodiscard]] bool proves_minors(double row_bits = 0) const;

 private:
  [[nodiscard]] double minor_bits(double root_bits) const;

  Norm norm_;
  Lifting lifting_;
  RationalPolynomials divisors_;
};

}  // namespace sage_krylov
