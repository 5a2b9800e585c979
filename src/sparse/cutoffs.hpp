// The tuned numbers of sparse/; runtime/cutoffs.hpp defines the terms. They were tuned on an AMD EPYC (Zen 5).
#pragma once

#include "runtime/errors.hpp"

namespace sage_krylov {

struct SparseCutoffs {
  // The product.
  Index window_entries = 8192;  // a window has up to about this many entries and rows together
  Index longest_piece = 250;    // a row is cut into pieces of at most this many entries
  Index small_values = 3;       // a row with large values needs this many small ones for a piece of their own

  // Block Wiedemann.
  Index dense_size = 32;                 // a matrix up to this size is made dense without a further look
  Index block_bytes = 32;                // a block usually has this many bytes in each row,
  Index wide_block_bytes = 64;           // or this many if the matrix is large,
  Index wide_block_entries = 4'000'000;  // which means that it has this many entries
  Index least_width = 4;                 // a block has at least this many vectors,
  Index widening = 16;                   // and is made up to this many times as wide before other means are tried
  Index shuffled_row = 64;               // a matrix with shorter rows is shuffled once, and not in each step
  Index slow_step = 16;  // a step is slow if the square of the length of a row is this many times the width

  // The elimination.
  Index fill_allowance = 24;      // the work of the generator for each row, counted in entries of the matrix,
  Index great_effort = 100;       // and it counts this many times if the kernel is large
  Index most_fill = 64;           // at most about this many entries are added for each row and each column
  Index longest_pivot_line = 32;  // a pivot is looked for in lines with at most this many entries, plus the effort
};

inline constinit SparseCutoffs sparse_cutoffs;

namespace costs {

// For each entry of the matrix, in a product with a block.
constexpr double sparse_entry = 1.5;
constexpr double sparse_binary_byte = 1.0 / 32;  // and for each byte in a row of the block
constexpr double sparse_byte = 1.0 / 8;          // the same for an odd p, and each word of p
constexpr Index sparse_row = 3;                  // a row takes as long as this many entries

constexpr double sparse_packing = 50;  // to prepare an entry for such products
constexpr double sparse_call = 200;    // for each product

constexpr double generator_share = 0.85;  // of an attempt, with the sequence before it; only the progress line uses it
constexpr double generator_step = 2e4;    // for each term of the sequence
constexpr double generator_level = 1;     // for each halving, in products of two halves of the basis
constexpr double rank_attempts = 5;       // a rank far below the size takes as long as this many usual attempts

// For the choice of a block that workers share. They were tuned on an AMD EPYC (Zen 3).
constexpr double single_step = 0.5;     // a step with one vector, in steps with the usual block
constexpr double small_values = 0.4;    // a step with small values over a large prime, in other steps
constexpr double serial_generator = 2;  // the generator on one thread, in its estimates

// The work on a dense copy, in products of matrices.
constexpr double dense_elimination = 0.5;
constexpr double dense_invariants = 2;
constexpr double dense_copy = 0.05;

}  // namespace costs
}  // namespace sage_krylov
