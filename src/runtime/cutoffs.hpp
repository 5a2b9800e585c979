// The tuned numbers of the library. A cut-off is a size at which one method takes over from another. A cost is a term
// in an estimate of a running time, by which the library picks the faster of two methods or a number of threads.
//
// The numbers for the product of matrices, for primes above 2^64, for extension fields, for factoring and for Krylov
// iterates were tuned on an AMD EPYC (Zen 3) with AVX2, and the last of those also on an Intel Xeon (model 106). Those
// of the product by digits, and all the others, were tuned on an Intel Xeon (model 207) with AMX. The sizes were
// n = 250 to 4000, and the libraries were FLINT 2.9 and NTL 11.5.
// The numbers for frobenius/ decide which transformation is returned. They must therefore not depend on the processor
// or on the number of threads. The choices in the other folders do not change any result.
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
  Index block_growth;        // or this many for every Cutoffs::growth_size rows of the matrix, if that is more
  double compression_bytes;  // a matrix that takes fewer bytes is iterated directly, without a compression
  double cached_bytes;       // a matrix that takes more bytes is not expected to stay in the cache
};

// Tests lower these values, so that small matrices reach every branch.
struct Cutoffs {
  // The arithmetics. Over GF(2) many rows are needed to pay for the tables, so blocks are wider there.
  FieldCutoffs binary{64, 64, 128, 64, 3.5e4, 6e6};
  FieldCutoffs word{16, 32, 64, 0, 1e5, 6e6};
  FieldCutoffs wide{4, 16, 64, 0, 1e6, 1.4e7};
  FieldCutoffs table_extension{16, 32, 96, 64, 1e4, 6e6};  // in characteristic 2 and 3
  FieldCutoffs extension{16, 32, 64, 0, 2e4, 6e6};

  // runtime/
  double cycles_to_start_thread = 5e5;  // a thread is started only if it gets this much work
  double cycles_per_thread = 3e4;       // a thread that already runs is woken only if it gets this much

  // dense/
  double first_method_weight = 1;     // the estimate of the method without set-up is multiplied by this,
  double least_compared = 700;        // and if that gives fewer cycles than this, no other method is considered
  Index prepared_uses = 8;            // a prepared factor is expected to serve at least this many products,
  Index prepared_rows = 32;           // and each of them is expected to have up to this many rows
  Index narrow_table_rows = 5;        // over GF(2), fewer rows do not pay for any table
  Index winograd_size = 32;           // Winograd's method is not considered if a dimension is less than this
  double winograd_share = 0.97;       // it is used if it is estimated to take less than this share of the time
  Index prepared_winograd_ratio = 2;  // a prepared factor is halved if it is this many times the least size that gains,
  Index halved_entry_bytes = 2;       // and if a packed entry takes no more bytes than this
  Index digit_product_words = 16;     // a modulus of more words is not cut into digits
  Index least_paired_period = 4;      // terms are multiplied in pairs only if two words hold this many such products
  Index least_residue_bits = 24;      // residues are considered for a p that has more bits than this,
  Index most_residue_bits = 1 << 16;  // and no more than this, since their tables grow with the square of that number
  Index split_rows = 256;             // the parts of this many rows of a left factor stay in the cache,
  Index split_table_rows = 1024;      // but the tables of GF(2) and GF(3) are only repaid by this many
  Index strip_bytes = 1 << 17;        // planes are combined in strips that take this many bytes in all,
  Index least_strip_bytes = 1 << 10;  // and at least this many for each plane
  Index few_planes = 12;              // up to this degree, planes are combined by adding them one by one,
  Index least_added_plane = 512;      // if they have at least this many entries
  double formula_cycles = 5e8;        // no formula is sought for GF(p^k) if a product of size 2 k takes longer
  Index typical_residue_side = 256;   // the size of the moduli is chosen for square matrices of this size
  // The candidates for the largest modulus. Each is about the largest for which some scheme keeps its full speed.
  std::array<std::uint64_t, 4> largest_moduli{255, 11585, 65535, 8388607};

  // polymat/
  Index evaluation_length = 256;   // longer polynomials are cut into pieces, since evaluating one takes quadratic time
  Index evaluation_cols = 256;     // the columns of a right factor are evaluated in strips of at least this width
  Index fourier_length = 256;      // the fast Fourier transform is not considered for shorter polynomials
  Index convolution_cols = 512;    // narrow pieces of a right factor are put side by side, up to this many columns
  double karatsuba_cycles = 1e5;   // no recursive method is considered for a product that takes less than this
  Index row_imbalance = 3;         // long rows are multiplied apart if the longest is this many times the mean
  Index iterative_order = 32;      // an approximant basis up to this order is built one order at a time
  Index library_length = 1 << 15;  // FLINT and NTL cannot be interrupted, so they get pieces of this many words
  double library_cycles = 2e8;     // and they get no product of matrices that takes longer than this
  double factoring_cycles = 5e8;   // nor a polynomial that takes longer than this to factor
  Index short_factor = 8;          // a factor up to this degree is multiplied term by term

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
  Index spanning_chain_elements = 11;  // in a smaller field, the proof that one chain spans the space fails too often
  double compression_weight = 1;       // the estimate for a compression is multiplied by this
  double series_lift_weight = 1;  // the estimate for the return to the original basis by series is multiplied by this

  // frobenius/
  Index spanning_probe = 8;            // takes the place of probe_length where the chains must span the whole space
  Index coprime_part_chains = 64;      // with more chains, finding the coprime part costs more than it saves
  int draws = 3;                       // the default turns deterministic after this many draws have failed
  Index rounds_per_draw = 24;          // the first draw fails if it needs more rounds than this
  Index rounds_before_sorting = 3;     // after this many rounds, the deterministic algorithm sorts the generators
  Index direct_evaluation_chains = 8;  // with more chains, a polynomial is evaluated by way of the Frobenius form
  double decomposition_products = 7;   // f(A) by way of the Frobenius form takes as long as this many products
};

extern Cutoffs cutoffs;

// Costs are in processor cycles unless their comment names another unit.
namespace costs {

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
constexpr double winograd_byte = 0.08;       // a block of Winograd's method is often still in the cache
constexpr double added_row = 15;

// The products over GF(2) that work in place.
constexpr double binary_call = 100;
constexpr double binary_masked_word = 2;      // for each bit of the left factor, if a row of the result is one word
constexpr double binary_selection = 4;        // the same for longer rows,
constexpr double binary_selected_bit = 0.01;  // and this for each of their bits
constexpr double narrow_table_row = 20;       // for each row of a strip of the right factor
constexpr double narrow_table_term = 0.4;     // for each bit of the left factor
constexpr double narrow_table_update = 15;    // for each word of the left factor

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

// The products that pack their factors. kernel_costs.hpp has the costs of the kernels.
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

// The product by residues. A piece is 32 bits of an entry.
constexpr double residue_split = 0.75;         // for each residue of a factor
constexpr double residue_join = 0.6;           // for each residue of the result
constexpr double residue_term = 0.16;          // both also take this for each piece
constexpr double residue_piece = 1;            // to cut a piece out of an entry
constexpr double residue_assembled_piece = 3;  // to put one into an entry of the result
constexpr double residue_entry = 7;            // to finish such an entry
constexpr double residue_wide_entry = 20;      // the same above 2^64

// The products that split their factors into parts.
constexpr double split_call = 2000;
constexpr double split_prepared_share = 0.25;  // of the time of a product, when the number of threads is chosen

// The products over extension fields.
constexpr double plane_call = 1000;
constexpr double plane_row = 70;    // to cut a row into planes or to join it,
constexpr double plane_byte = 0.7;  // and for each of its bytes
struct CarrylessCosts {
  double bit;   // for each bit of the left factor,
  double byte;  // and for each byte of a row of the right factor
};
constexpr CarrylessCosts carryless_vectors{5, 0.085};  // for entries of up to 4 bytes
constexpr CarrylessCosts carryless_words{9, 0.17};

// Products of polynomial matrices.
constexpr double moved_vector = 12;     // to copy or add a vector of coefficients
constexpr double moved_byte = 1.0 / 3;  // and for each of its bytes
constexpr double evaluation_point = 4000;
constexpr Index vandermonde_inverse = 4;  // in products of matrices of that size
// Karatsuba's method moves each half of the left factor, the right factor and the result this many times.
constexpr Index karatsuba_left_moves = 6;
constexpr Index karatsuba_right_moves = 6;
constexpr Index karatsuba_result_moves = 14;
constexpr Index fourier_moves = 3;  // of each element, besides those of the transform itself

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
constexpr Index factoring_squarings = 4;   // to factor, for each coefficient and each bit of the order of the field

// Krylov iterates.
constexpr double iteration_step = 700;        // for each step, besides its product
constexpr double doubling_step = 5000;        // for each doubling, besides its products
constexpr double doubling_byte = 1;           // and for each byte of their results
constexpr double read_byte = 0.05;            // to read an operator from the cache
constexpr double slowly_read_byte = 0.07;     // and this more for each byte beyond fast_cache_bytes()
constexpr double uncached_step_factor = 2;    // a step for one vector takes this many times as long outside the cache
constexpr double elimination_products = 0.5;  // the elimination in a compression takes this many products,
constexpr double eliminated_row = 3500;       // this for each row,
constexpr double eliminated_byte = 12;        // and this for each byte

// Powers and polynomials of a matrix. See also Cutoffs::decomposition_products.
constexpr double decomposition_row = 5000;     // for each row and each word of p
constexpr double decomposition_call = 6;       // in rows
constexpr double evaluation_share = 0.4;       // the share of f(A) that is left if the Frobenius form is known
constexpr Index inverse_products = 2;          // an inverse takes as long as this many products
constexpr Index coefficients_per_product = 8;  // adding this many multiples of a matrix takes as long as one product

}  // namespace costs
}  // namespace sage_krylov
