// The loops that multiply a sparse matrix by a block of vectors over GF(p). The block has a row for each column of the
// matrix, and the vectors lie side by side in it. So an entry of the matrix reads a few neighbouring bytes of the
// block.
#pragma once

#include "dense/kernels/kernel.hpp"

namespace sage_krylov {

// Rows of the matrix that have the same number of entries. The processor can then foresee where each loop ends.
struct SparseRun {
  const std::uint32_t* targets;  // the number of each row
  const std::uint32_t* columns;  // row after row, and followed by at least `sparse_lookahead` more valid columns
  const std::uint8_t* values;
  std::ptrdiff_t rows, length;
  bool adds;  // whether the sums are added to the rows of the result, instead of replacing them
};
constexpr std::ptrdiff_t sparse_lookahead = 96;

// The result y and the factor x, whose rows both have that many bytes. `scratch` has room for half as many words, and
// for 4 more.
struct SparseBlocks {
  std::uint8_t* y;
  const std::uint8_t* x;
  std::ptrdiff_t bytes;
  std::uint64_t* scratch;
};

struct SparsePrime {
  const std::uint64_t* p;
  std::ptrdiff_t words;
  std::uint64_t montgomery;  // 1 / p modulo 2^64
  double top_share;          // the weight of the last word of p, divided by p
};

using SparseLoop = void (*)(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime);

// No sum overflows in a row of up to this many entries.
constexpr std::ptrdiff_t longest_sparse_row = 250;
// In `tiny`, the products of a row and one more entry must add up to at most this.
constexpr std::uint64_t largest_tiny_sum = 190;
// In `word`, a value is stored as this many pieces of 4 bytes, the lowest first, each of which holds this many bits.
constexpr std::ptrdiff_t word_pieces = 3;
constexpr std::ptrdiff_t word_piece_bits = 22;
// In `small`, a value is an integer of either sign whose absolute value is below this. It is stored in 4 bytes.
constexpr std::uint64_t small_value_limit = std::uint64_t{1} << 21U;

struct SparseLoops {
  SparseLoop bits;  // over GF(2), without values
  SparseLoop tiny;  // for p up to 7
  // For entries of 1, 2, 4 and 8 bytes, and of any number of words. Let an entry have e bits, and let r be the lesser
  // of e and
  // 64. The values have been multiplied by 2^(e + r), which Montgomery's reduction takes out again.
  SparseLoop bytes, halves, half_words, word, words;
  SparseLoop small;  // for entries of 8 bytes or more
};

}  // namespace sage_krylov
