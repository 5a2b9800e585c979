// The tuned numbers of polymat/; runtime/cutoffs.hpp defines the terms. None of them changes a result.
//
// They were tuned on an Intel Xeon (model 207) with FLINT 2.9 and NTL 11.5. Those for factoring and for extension
// fields were tuned on an AMD EPYC (Zen 3), and those of the Fourier transform on a Zen 5.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct PolymatCutoffs {
  Index evaluation_length = 256;  // longer polynomials are cut into pieces, since evaluating one takes quadratic time
  Index evaluation_points = 400;  // and at most this many values of each are held at once
  Index tiny_field = 7;           // prime fields up to this order are evaluated modulo small polynomials too
  Index evaluation_cols = 256;    // the columns of a right factor are evaluated in strips of at least this width
  Index fourier_length = 256;     // the method of Schoenhage and Strassen is not considered for shorter polynomials
  Index transform_rows = 16;      // the transform takes up to this many rows of a left factor at once,
  Index transform_cols = 64;      // and this many columns of a right one,
  Index transform_values = 1 << 16;  // or more if they have this many values, or 16 times as many for the columns
  Index convolution_cols = 512;      // narrow pieces of a right factor are put side by side, up to this many columns
  double karatsuba_cycles = 1e5;     // no recursive method is considered for a product that takes less than this
  Index pencil_size = 256;  // from this size on, a right factor of degree 1 is examined for a sparse top coefficient
  Index row_imbalance = 3;  // long rows are multiplied apart if the longest is this many times the mean
  Index transposed_entries = 1 << 16;  // a matrix is transposed in bands of about this many coefficients
  Index iterative_order = 32;          // an approximant basis up to this order is built one order at a time
  Index narrow_shift = 8;              // a shift is narrow if its spread is at most this many times the mean degree
  Index tall_rows = 32;                // a matrix is reduced by halves if each has this many more rows than columns
  Index small_determinant = 4;         // a determinant up to this size is computed without division
  Index determinant_points = 8;        // this many points are tried for one at which a determinant is not zero
  Index library_length = 1 << 15;      // FLINT and NTL cannot be interrupted, so they get pieces of this many words
  double library_cycles = 2e8;         // and they get no product of matrices that takes longer than this
  double factoring_cycles = 5e8;       // nor a polynomial that takes longer than this to factor
  double recurrence_squarings = 60;    // a library finds a recurrence in the time of this many squarings modulo it
  double berlekamp_cycles = 1e6;       // Berlekamp's matrix is not considered if the other methods take less than this,
  double berlekamp_bytes = 1e8;        // or if it takes more memory than this
  Index berlekamp_rows = 48;           // this many of its rows are computed at once
  Index short_factor = 8;              // a factor up to this degree is multiplied term by term
  Index long_factor = 8192;            // two factors above this degree are multiplied as matrices
};

inline constinit PolymatCutoffs polymat_cutoffs;

namespace costs {

// Products of polynomial matrices.
constexpr double moved_vector = 12;     // to copy or add a vector of coefficients
constexpr double moved_byte = 1.0 / 3;  // and for each of its bytes
constexpr double transposed_entry = 2;
constexpr double evaluation_point = 4000;
constexpr double formula_digit = 0.28;  // more values for each coefficient, and each digit of the length to the base p
constexpr Index vandermonde_inverse = 4;  // in products of matrices of that size
// Karatsuba's method moves each half of the left factor, the right factor and the result this many times.
constexpr Index karatsuba_left_moves = 6;
constexpr Index karatsuba_right_moves = 6;
constexpr Index karatsuba_result_moves = 14;
constexpr Index fourier_moves = 3;  // of each element, besides those of the transform itself

constexpr double approximant_byte = 500;  // for each byte of the input of an approximant basis, very roughly

// The polynomials of FLINT and NTL.
constexpr double library_call = 500;
constexpr double library_conversion = 20;  // of one coefficient
constexpr double library_element = 300;    // a product over an extension field, for each coefficient
constexpr double library_binary_term = 2;  // a product over GF(2), for each coefficient
// Over other fields it takes this for each bit of a coefficient, times the squared logarithm of the length.
constexpr double library_term_bit = 1.0 / 16;
constexpr Index library_spare_bits = 4;  // a coefficient counts as this many bits longer than p
// A squaring modulo a polynomial of degree n. Over GF(2) it takes a call and one cycle for each coefficient.
constexpr double binary_squaring_call = 200;
constexpr double squaring_term = 100;      // for each coefficient and each pair of words of p
constexpr double squaring_call = 4;        // in coefficients
constexpr double squaring_element = 2000;  // over an extension field, this more for each coefficient
constexpr double berlekamp_products = 1;   // in the unit of the estimates of squarings, which are low
constexpr Index factoring_squarings = 4;   // to factor, for each coefficient and each bit of the order of the field

}  // namespace costs
}  // namespace sage_krylov
