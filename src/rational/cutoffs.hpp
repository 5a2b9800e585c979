// The tuned numbers of rational/; runtime/cutoffs.hpp defines the terms. None of them changes a result.
//
// They were tuned on an AMD EPYC (Zen 3) with AVX2.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct RationalCutoffs {
  // The primes.
  Index short_primes_size = 32;    // from this size on, primes of 16 bits give the most bits in a second,
  double entry_bits_per_row = 16;  // unless the entries have more than this many bits for each row
  double first_bits = 100;         // a lifting without a bound starts with primes of this many bits in all
  Index batch_primes = 256;        // a lifting takes up to this many primes at a time for each thread
  double shortened_bits = 2000;    // entries of more bits are first reduced modulo a product of primes,
  Index prime_group = 16;          // which in the end has this many

  // The exact product.
  double tile_cycles = 4e8;        // FLINT cannot be interrupted, so it gets products in tiles of this much work
  Index short_factor_size = 16;    // from this size on, a matrix of short integers multiplies by digits,
  double short_factor_bits = 150;  // but FLINT keeps a product of many rows whose entries have fewer bits than this

  // Characteristic polynomials and indices.
  Index berkowitz_size = 11;     // up to this size, FLINT finds the polynomial faster without primes,
  double berkowitz_work = 5e8;   // and soon enough if n^5 times the bits of an entry is below this
  Index short_orbit_ratio = 16;  // an orbit is proved by elimination if its dimension squared is below this times n

  // Powers and polynomials.
  Index direct_evaluation_size = 12;   // up to this size, a polynomial is evaluated without primes,
  Index direct_evaluation_degree = 4;  // as it is up to this degree,
  double long_coefficient_ratio = 32;  // or if its coefficients are this many times as long as the powers of the matrix
  Index direct_power_ratio = 4;        // an exponent up to this times n is reached by products
};

inline constinit RationalCutoffs rational_cutoffs;

namespace costs {

constexpr double image_call = 3e4;     // to find a prime, and to compute with a tiny matrix modulo it
constexpr double image_term = 0.015;   // for each bit of the prime, times the cube of the size
constexpr double reduced_bit = 3e-4;   // for each bit of an entry and each bit of a prime
constexpr double lifted_bit = 4;       // to put an integer together from its remainders, for each of its bits
constexpr double digit_term = 0.33;    // for each digit and each entry of a matrix of short integers,
constexpr double digit_carry = 8;      // and for each of its columns
constexpr double integer_term = 1;     // for each term of a product of matrices of integers,
constexpr double integer_bit = 0.025;  // and this more for each bit of its two factors

}  // namespace costs
}  // namespace sage_krylov
