// The tuned numbers of the library. A cut-off is a size at which one method takes over from another. A cost is a term
// in an estimate of a running time, by which the library picks the faster of two methods or a number of threads.
//
// All of them were tuned on an Intel Xeon (model 207) with AMX, at n = 250 to 4000, with FLINT 2.9 and NTL 11.5.
// The numbers for krylov/ and frobenius/ decide which transformation is returned. They must therefore not depend on
// the processor or on the number of threads.
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

// The cut-offs that differ from one arithmetic to the next. An algorithm asks Field::tuning for them.
struct FieldCutoffs {
  Index elimination_rows;    // a block with up to this many rows is eliminated by row operations
  Index triangular_size;     // a triangular matrix up to this size is inverted by row operations
  Index block_width;         // a compression iterates this many vectors together
  Index block_growth;        // or this many for every Cutoffs::growth_size rows of the matrix, if that is more
  double compression_bytes;  // a matrix that takes fewer bytes is iterated directly, without a compression
};

// Tests lower these values, so that small matrices reach every branch.
struct Cutoffs {
  // The arithmetics. M4RI needs many rows to pay for its tables, so blocks are wider over GF(2).
  FieldCutoffs binary{64, 64, 128, 64, 3.5e4};
  FieldCutoffs word{16, 32, 64, 0, 5e5};
  FieldCutoffs wide{8, 8, 64, 0, 5e5};

  // runtime/
  double cycles_to_start_thread = 5e5;  // a thread is started only if it gets this much work
  double cycles_per_thread = 3e4;       // a thread that already runs is woken only if it gets this much

  // dense/
  Index classical_product = 700;   // a product of this many multiplications of 16 bits does not pay for packing
  Index classical_reduction = 4;   // in that count, reducing an entry of the result is this many multiplications
  Index prepared_uses = 8;         // a factor that is packed in advance is expected to meet this many rows at least
  double residue_advantage = 1;    // residues replace digits if they are estimated to take less than this share
  Index digit_product_words = 16;  // a modulus of more words leaves its products to NTL
  Index wide_digit_product = 4;    // above 2^64, a product uses digits only if no dimension is less than this
  Index wide_digit_factor = 8;     // above 2^64, a factor is packed in advance only if no dimension is less than this
  Index ntl_product = 32;          // NTL's product beats the classical one if no dimension is less than this
  Index ntl_block_words = 1024;    // the side of a block that NTL gets, multiplied by the number of words of p
  Index least_ntl_block = 16;      // the least side of such a block, however long p is
  Index table_rows = 12;           // over GF(2), a product with fewer rows builds no tables of sums
  Index table_depth = 4;           // neither does a product whose inner dimension is less than this
  Index m4ri_size = 300;           // M4RI makes up for the copies that it needs if no dimension is less than this
  Index m4ri_block = 4096;         // M4RI multiplies blocks of this side quickly enough to see an interrupt after each

  // polymat/
  Index evaluation_length = 256;   // longer polynomials are cut into pieces, since evaluating one takes quadratic time
  Index convolution_cols = 512;    // narrow pieces of a right factor are put side by side, up to this many columns
  double karatsuba_cycles = 1e5;   // Karatsuba's method is not considered for a product that takes less than this
  Index row_imbalance = 3;         // long rows are multiplied apart if the longest is this many times the mean
  Index iterative_order = 32;      // an approximant basis up to this order is built one order at a time
  Index library_length = 1 << 15;  // FLINT and NTL cannot be interrupted, so they get pieces of this many words
  double library_cycles = 2e8;     // and they get no product of matrices that takes longer than this

  // krylov/
  Index growth_size = 2048;     // see FieldCutoffs::block_growth
  Index least_block_steps = 6;  // a block of vectors is narrow enough to need this many steps to span the space
  Index compression_gain = 3;   // a compression must be expected to make an iterate this many times cheaper
  Index probe_length = 12;      // chains are followed directly up to this length before the matrix is compressed,
  Index probe_fraction = 100;   // or up to n divided by this number, if that is more
  Index batch_rows = 64;        // an elimination is worth starting for this many iterates
  Index spare_fraction = 8;     // an elimination has room for n iterates, and for n divided by this number more
  Index most_waste = 16;        // with more iterates than this for each useful one, dependent vectors are sifted out
  Index hybrid_threshold = 16;  // the paper's t: 'hybrid' begins with doubling if there are more than n / t vectors

  // frobenius/
  Index spanning_probe = 8;           // takes the place of probe_length where the chains must span the whole space
  Index coprime_part_chains = 64;     // with more chains, finding the coprime part costs more than it saves
  int draws = 3;                      // the default turns deterministic after this many draws have failed
  Index rounds_per_draw = 24;         // the first draw fails if it needs more rounds than this
  Index first_mixing = 3;             // the first round after which the deterministic algorithm may mix generators
  double decomposition_products = 7;  // f(A) by way of the Frobenius form takes as long as this many products
};

extern Cutoffs cutoffs;

// Costs are in processor cycles unless their comment names another unit.
namespace costs {

// The kernels, in products of two digits for each cycle.
constexpr double amx_speed = 500;
constexpr double vnni_speed = 100;
constexpr double avx2_speed = 20;
constexpr double portable_speed = 3;

// Moving entries.
constexpr double copied_byte = 0.25;
constexpr double added_byte = 0.5;
constexpr double transposed_byte = 1;
constexpr double converted_byte = 2;  // to or from the storage of a matrix of Sage
constexpr double gathered_entry = 2;
constexpr double swapped_entries = 4;
constexpr double swapped_bit_column = 0.5;   // for each row, if the columns are swapped in the transpose
constexpr Index transposed_bit_column = 12;  // to transpose 64 bits there and back, in moves of a single bit
constexpr Index swapped_bits = 4;            // in moves of a single bit

// The product over GF(2). Each addition of a row of a table accounts for eight rows of the right factor.
constexpr double binary_call = 50;
constexpr double binary_addition = 6;
constexpr double binary_added_bit = 0.01;
constexpr Index binary_table = 256;        // in additions, to build the table for those eight rows
constexpr Index binary_row_additions = 4;  // the additions that those eight rows take if there is no table

// The classical product, for p below 2^64 and above.
constexpr Index word_call = 50;
constexpr Index word_term = 2;
constexpr Index word_reduction = 15;
constexpr Index wide_term = 20;
constexpr Index wide_word_product = 2;  // each term also takes this for each pair of words
constexpr Index wide_reduction = 3;     // in terms

// The product by digits.
constexpr double digit_call = 1000;
constexpr Index digit_least_rows = 4;         // fewer rows take as long as this many
constexpr double digit_few_rows_share = 0.1;  // but only this share of their estimate counts towards more threads
constexpr double digit_line = 20;             // to pack a row of the left factor or a column of the right one
constexpr double digit_split_byte = 0.25;     // and for each byte of that row or column
constexpr double digit_packed_byte = 0.5;     // for each byte that packing the right factor writes
constexpr double digit_short_fold = 0.6;      // to reduce a sum, for each byte of a p of up to four bytes
constexpr double digit_long_fold = 2;         // the same for a longer p

// The product by residues. The first three are for each modulus.
constexpr double residue_reduction = 0.6;  // of an entry of a factor
constexpr double residue_packing = 0.5;    // of an entry of the right factor
constexpr double residue_term = 0.5;       // of an entry of the result
constexpr double residue_entry = 8;        // of an entry of the result, to reduce the sum of its terms
// These three serve only to choose the number of threads.
constexpr double residue_split_entry = 8;
constexpr double residue_joined_entry = 12;
constexpr double residue_prepared_share = 0.25;  // of the time of a product, if its right factor is already packed

// Products of polynomial matrices.
constexpr double moved_vector = 12;     // to copy or add a vector of coefficients
constexpr double moved_byte = 1.0 / 3;  // and for each of its bytes
constexpr double evaluation_point = 4000;
constexpr Index vandermonde_inverse = 4;  // in products of matrices of that size
// Karatsuba's method moves each half of the left factor, the right factor and the result this many times.
constexpr Index karatsuba_left_moves = 6;
constexpr Index karatsuba_right_moves = 6;
constexpr Index karatsuba_result_moves = 14;

// The polynomials of FLINT and NTL.
constexpr double library_call = 500;
constexpr double library_conversion = 20;  // of one coefficient
constexpr double library_binary_term = 2;  // a product over GF(2), for each coefficient
// Over other fields it takes this for each bit of a coefficient, times the squared logarithm of the length.
constexpr double library_term_bit = 1.0 / 16;
constexpr Index library_spare_bits = 4;  // a coefficient counts as this many bits longer than p
// A squaring modulo a polynomial of degree n. Over GF(2) it takes a call and one cycle for each coefficient.
constexpr double binary_squaring_call = 200;
constexpr double squaring_term = 100;  // for each coefficient and each pair of words of p
constexpr double squaring_call = 4;    // in coefficients

// Krylov iterates.
constexpr double one_iterate = 24;            // iterating one vector takes as long as this many do in a wide block
constexpr double compression_iterates = 1.3;  // a compression computes this many times n iterates
constexpr double compression_products = 0.7;  // and its eliminations take this many products

// Powers and polynomials of a matrix. See also Cutoffs::decomposition_products.
constexpr double decomposition_row = 5000;     // for each row and each word of p
constexpr double decomposition_call = 6;       // in rows
constexpr double evaluation_share = 0.4;       // the share of f(A) that is left if the Frobenius form is known
constexpr Index inverse_products = 2;          // an inverse takes as long as this many products
constexpr Index coefficients_per_product = 8;  // adding this many multiples of a matrix takes as long as one product

}  // namespace costs
}  // namespace sage_krylov
