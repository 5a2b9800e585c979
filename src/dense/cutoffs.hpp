// The tuned numbers of dense/; runtime/cutoffs.hpp defines the terms. None of them changes a result.
//
// They were tuned on an AMD EPYC (Zen 3) with AVX2, for sizes from 250 to 4000. Those of the product by digits were
// tuned on an Intel Xeon (model 207) with AMX.
#pragma once

#include <array>
#include <cstdint>

#include "runtime/errors.hpp"

namespace sage_krylov {

// The cut-offs that differ from one arithmetic to the next. An algorithm asks Field::tuning for them.
struct FieldCutoffs {
  Index elimination_rows;    // a block with up to this many rows is eliminated by row operations
  Index triangular_size;     // a triangular matrix up to this size is inverted by row operations
  Index block_width;         // a compression iterates this many vectors together
  Index block_growth;        // or this many for every KrylovCutoffs::growth_size rows of the matrix, if that is more
  double compression_bytes;  // a matrix that takes fewer bytes is iterated directly, without a compression
};

struct DenseCutoffs {
  // The arithmetics. Over GF(2) many rows are needed to pay for the tables, so blocks are wider there.
  FieldCutoffs binary{
      .elimination_rows = 64, .triangular_size = 64, .block_width = 64, .block_growth = 64, .compression_bytes = 3.5e4};
  FieldCutoffs word{
      .elimination_rows = 32, .triangular_size = 32, .block_width = 48, .block_growth = 16, .compression_bytes = 1e5};
  FieldCutoffs wide{
      .elimination_rows = 4, .triangular_size = 16, .block_width = 64, .block_growth = 0, .compression_bytes = 1e6};
  // Extensions whose entries take up to a word, and the others. Their steps in a compressed module are slow.
  FieldCutoffs extension{
      .elimination_rows = 32, .triangular_size = 32, .block_width = 48, .block_growth = 24, .compression_bytes = 2e4};
  FieldCutoffs wide_extension{
      .elimination_rows = 16, .triangular_size = 16, .block_width = 32, .block_growth = 32, .compression_bytes = 2e4};

  // Elimination.
  Index batch_rows = 64;         // an elimination is worth starting for this many rows
  Index window_ratio = 6;        // the pivots of a block are found in a window if its rows are this many times as long
  Index divided_lines = 16;      // a thread gets at least this many rows or columns of a triangular system
  Index few_entries_ratio = 64;  // a factor is taken entry by entry if at most one in this many is not zero,
  Index few_entries_rows = 4;    // and a prepared one if that is also faster for this many rows

  // Products.
  double first_method_weight = 1;     // the estimate of the method without set-up is multiplied by this,
  double least_compared = 700;        // and if that gives fewer cycles than this, no other method is considered
  Index prepared_uses = 8;            // a prepared factor is expected to serve at least this many products,
  Index prepared_rows = 32;           // and each of them is expected to have up to this many rows
  Index skipped_strip = 64;           // blocks of zeros are looked for in strips of this many columns
  Index narrow_table_rows = 5;        // over GF(2), fewer rows do not pay for any table
  Index tall_table_rows = 400;        // and this many pay for narrow tables of 8 bits in place of 4
  Index winograd_size = 32;           // Winograd's method is not considered if a dimension is less than this
  double winograd_share = 0.97;       // it is used if it is estimated to take less than this share of the time
  Index prepared_winograd_ratio = 2;  // a prepared factor is halved if it is this many times the least size that gains,
  Index prepared_winograd_depth = 8;  // where each of its columns counts as this many,
  Index halved_entry_bytes = 4;       // and if a packed entry takes no more bytes than this
  Index prepared_strip = 128;         // a thread gets at least this many columns of a halved factor
  Index digit_product_words = 16;     // a modulus of more words is not cut into digits
  Index least_paired_period = 4;      // terms are multiplied in pairs only if two words hold this many such products
  Index least_crt_bits = 24;          // remainders are considered for a p that has more bits than this,
  Index most_crt_bits = 1 << 16;      // and no more than this, since their tables grow with the square of that number
  Index split_rows = 256;             // the parts of this many rows of a left factor stay in the cache,
  Index split_table_rows = 1024;      // but the tables of GF(2) and GF(3) are only repaid by this many
  Index strip_bytes = 1 << 17;        // planes are combined in strips that take this many bytes in all,
  Index least_strip_bytes = 1 << 10;  // and at least this many for each plane
  Index few_planes = 12;              // up to this degree, planes are combined by adding them one by one,
  Index least_added_plane = 512;      // if they have at least this many entries
  double formula_cycles = 5e8;        // no formula is sought for GF(p^k) if a product of size 2 k takes longer
  Index typical_outer_rows = 8;       // the method of the row operations over GF(p^k) is chosen for this many rows,
  Index typical_outer_cols = 48;      // of this length
  Index typical_crt_side = 256;       // the size of the moduli is chosen for square matrices of this size
  double cached_values = 2e6;         // this many values of a Fourier transform stay in the cache
  // The candidates for the largest modulus. Each is about the largest for which some scheme keeps its full speed.
  std::array<std::uint64_t, 4> largest_moduli{255, 11585, 65535, 8388607};
};

inline constinit DenseCutoffs dense_cutoffs;

namespace costs {

// Moving entries.
constexpr double copied_byte = 0.25;
constexpr double added_byte = 0.5;
constexpr double transposed_byte = 1;
constexpr double converted_byte = 2;  // to or from the storage of a matrix of Sage
constexpr double gathered_entry = 2;
constexpr double swapped_entries = 2;
constexpr double swapped_bit_column = 0.5;   // for each row, if the columns are swapped in the transpose
constexpr Index transposed_bit_column = 12;  // to transpose 64 bits there and back, in moves of a single bit
constexpr Index swapped_bits = 4;            // in moves of a single bit
constexpr double winograd_byte = 0.08;       // a block of Winograd's method is often still in the cache
constexpr double added_row = 15;

// The products over GF(2) that work in place.
constexpr double binary_call = 100;
constexpr double binary_masked_word = 2;      // for each bit of the left factor, if a row of the result is one word
constexpr double binary_selection = 4;        // the same for longer rows,
constexpr double binary_selected_bit = 0.01;  // and this for each of their bits
constexpr double narrow_table_row = 20;       // for each row of a strip of the right factor
constexpr double narrow_table_term = 0.25;    // for each bit of the left factor
constexpr double narrow_table_update = 6;     // for each word of the left factor

// The products without packing, for p below 2^64.
constexpr double word_call = 50;
constexpr double word_term = 2.2;
constexpr double short_reduction = 6;  // for a p below 2^16
constexpr double word_reduction = 22;
constexpr double multiple_call = 24;  // to add a multiple of a row

// Single entries above 2^64.
constexpr Index wide_term = 25;
constexpr Index wide_word_product = 2;  // each term also takes this for each pair of words
constexpr double wide_addition = 25;
constexpr double wide_added_word = 2;
constexpr double two_word_term = 10;
constexpr double two_word_addition = 5;
constexpr double wide_reduction(Index words) { return static_cast<double>(130 + 15 * words + 2 * words * words); }

// The products that pack their factors. kernels/costs.hpp has the costs of the kernels.
constexpr double packed_call = 300;  // to pack a right factor, and again to multiply by it
constexpr double packed_line = 10;   // for each row of a factor
constexpr double packed_edge = 25;   // for each row of the result, if it ends inside a panel

// The product by pairs of terms.
constexpr double paired_term = 0.95;
constexpr double paired_carry = 4;  // for each entry of the result, after each period
constexpr double paired_copy = 2;   // to pack an entry of the right factor

// The product by digits.
constexpr Index digit_least_rows = 4;         // two or three rows take as long as this many
constexpr double digit_few_rows_share = 0.1;  // and only this share of their estimate counts towards more threads
constexpr double digit_line = 20;             // to pack a row of the left factor or a column of the right one
constexpr double digit_split_byte = 0.25;     // and for each byte of that row or column
constexpr double digit_read_byte = 0.1;       // to read the packed right factor
constexpr double digit_short_fold = 0.6;      // to reduce a sum, for each byte of a p of up to four bytes
constexpr double digit_long_fold = 2;         // the same for a longer p

// The product by remainders. A piece is 32 bits of an entry.
constexpr double crt_split = 0.75;         // for each remainder of a factor
constexpr double crt_join = 0.6;           // for each remainder of the result
constexpr double crt_term = 0.16;          // both also take this for each piece
constexpr double crt_piece = 1;            // to cut a piece out of an entry
constexpr double crt_assembled_piece = 3;  // to put one into an entry of the result
constexpr double crt_entry = 7;            // to finish such an entry
constexpr double crt_wide_entry = 20;      // the same above 2^64

// Products modulo x^N - 1. Each of these is for one prime.
constexpr double transform_call = 8000;
constexpr double transform_entry = 150;
constexpr double transform_move = 2;      // for each value
constexpr double transform_uncached = 5;  // and this more if it does not stay in the cache
constexpr double transform_read = 4;      // for each word of a coefficient above 2^48, in levels of the transform
constexpr double transform_join = 3;      // for each coefficient, if there are several primes

// The products that split their factors into parts.
constexpr double split_call = 2000;
constexpr double split_prepared_share = 0.25;  // of the time of a product, when the number of threads is chosen

// The products over extension fields.
constexpr double plane_call = 1000;
constexpr double plane_row = 70;    // to cut a row into planes or to join it,
constexpr double plane_byte = 0.7;  // and for each of its bytes
struct BitwiseCosts {
  double bit;   // for each bit of the left factor,
  double byte;  // and for each byte of a row of the right factor
};
constexpr BitwiseCosts bitwise_vectors{5, 0.085};  // for entries of up to 4 bytes
constexpr BitwiseCosts bitwise_words{9, 0.17};
constexpr double carryless_words = 2;  // to multiply two words as polynomials
constexpr double carryless_entry = 10;

}  // namespace costs
}  // namespace sage_krylov
