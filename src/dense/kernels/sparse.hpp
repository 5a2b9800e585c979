// The loops that multiply a sparse matrix by a block of vectors over GF(p). The block has a row for each column of the
// matrix, and the vectors lie side by side in it. So an entry of the matrix reads a few neighbouring bytes of the block.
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
constexpr std::ptrdiff_t sparse_lookahead = 24;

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

// A small value is an integer of either sign whose absolute value is below this. It is stored in 4 bytes.
constexpr std::uint64_t small_value_limit = std::uint64_t{1} << 20U;
constexpr std::ptrdiff_t longest_small_row = 500;

// Let an entry have e bits, and let r be the lesser of e and 64. Except in `small`, the values have been multiplied by
// 2^(e + r), which two steps of Montgomery's reduction take out again.
struct SparseLoops {
  SparseLoop bits;       // over GF(2), without values
  SparseLoop narrow[3];  // NOLINT(modernize-avoid-c-arrays): for entries of 1, 2 and 4 bytes, and rows below 2^e - 2
  SparseLoop word;       // for entries of one word, if the length of a row times p^2 is below 2^128
  SparseLoop words;      // for entries of any number of words
  SparseLoop small;      // the same with small values
};

}  // namespace sage_krylov
