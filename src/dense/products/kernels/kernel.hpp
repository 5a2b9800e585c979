// The inner loops of the product over GF(p), once for each instruction set.
//
// Entries are cut into digits, and the digits of equal weight form a plane. The right factor has signed 8-bit
// digits. The left one has unsigned 8-bit digits for kernels that multiply bytes, and signed 16-bit digits for
// the others. Kernels see 32-bit lanes of 4 or 2 digits that are consecutive in the inner dimension, and add
// exact dot products of lanes to 32-bit sums.
//
// Files that include this header are compiled for different instruction sets, so it declares data only.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sage_krylov {

// A tile of the result has this many columns and at most this many rows.
constexpr std::ptrdiff_t tile_size = 32;

// sums[i][j] = the sum over q < pairs and k < lanes of
//              left[i * stride + q * left_step + k] . right[q * right_step + k * tile_size + j]
// Kernel::multiply_row has one row on the left, and row i of the sums comes from panel i of the right factor:
// there, i * stride is added to the position on the right.
struct TileProduct {
  std::int32_t* sums;
  const std::uint32_t* left;
  const std::uint32_t* right;
  std::ptrdiff_t rows;
  std::ptrdiff_t lanes;  // both factors are padded to a multiple of Kernel::lane_multiple, the left with zeros
  std::ptrdiff_t pairs;
  std::ptrdiff_t stride;
  std::ptrdiff_t left_step;
  std::ptrdiff_t right_step;
  const char* upcoming;  // `upcoming_lines` cache lines from here will be read soon
  std::ptrdiff_t upcoming_lines;
};

// What the loops need to know of an odd prime below 2^64.
struct WordPrime {
  std::uint64_t p;
  std::ptrdiff_t bytes;      // of p, which is the number of planes of the right factor
  std::uint64_t montgomery;  // 1 / p modulo 2^64
  std::uint64_t weights[4];  // NOLINT(modernize-avoid-c-arrays): 2^(64 + 32 i) modulo p
  std::uint64_t bias;        // -2^57 times the sum of the weights, modulo p
};

// Loops over entries of one type. Strides count bytes; steps count lanes from one plane to the next.
struct EntryLoops {
  void (*add)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  void (*subtract)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  // c += scalar * a
  void (*add_multiple)(void* c, const void* a, std::ptrdiff_t count, std::uint64_t scalar, const WordPrime& prime);
  // `count` entries of a row of the left factor.
  void (*split_left)(std::uint32_t* planes, std::ptrdiff_t step, const void* row, std::ptrdiff_t count,
                     const WordPrime& prime);
  // The rows of `lanes` lanes, for tile_size columns of the right factor.
  void (*split_right)(std::uint32_t* planes, std::ptrdiff_t step, const void* rows, std::ptrdiff_t stride,
                      std::ptrdiff_t lanes, const WordPrime& prime);
  // c = keep * c + sign * (the sum of 256^s sums[s]), for `rows` full rows of a tile; sums[s] is a whole tile.
  void (*fold)(void* c, std::ptrdiff_t stride, std::ptrdiff_t rows, const std::int32_t* sums, bool keep, int sign,
               const WordPrime& prime);
};

// A modulus below 256, with what the pieces of 13 bits of a word are worth modulo it.
struct ResidueWeights {
  float pieces[5];  // NOLINT(modernize-avoid-c-arrays)
  float inverse;
  std::int32_t modulus;
};

// For one of the moduli m, whose product is M: the halves of 2^64 M / m modulo p, and 1 / m.
struct Cofactor {
  double low, high, inverse;
};

// Between a row of 64-bit entries and its residues, whose rows are `step` bytes apart; see residue_product.hpp.
struct ResidueLoops {
  void (*reduce)(std::uint8_t* residues, std::ptrdiff_t step, const std::uint64_t* row, std::ptrdiff_t count,
                 const ResidueWeights* weights, std::ptrdiff_t moduli);
  // `minus_product` is -2^64 M modulo p.
  void (*combine)(std::uint64_t* row, std::ptrdiff_t count, const std::uint8_t* residues, std::ptrdiff_t step,
                  const Cofactor* cofactors, std::ptrdiff_t moduli, std::uint64_t minus_product,
                  const WordPrime& prime);
};

struct Kernel {
  const char* name;
  std::ptrdiff_t lane_digits;  // 4 or 2
  std::ptrdiff_t lane_multiple;
  double speed;  // products of digits per cycle, roughly
  void (*multiply)(const TileProduct& tile);
  void (*multiply_row)(const TileProduct& tile);
  // Bracket the calls of `multiply` on each thread. May be null.
  void (*enter)();
  void (*leave)();
  const EntryLoops* loops;  // for entries of 1, 2, 4 and 8 bytes
  const ResidueLoops* residues;
};

extern const Kernel amx_kernel;
extern const Kernel vnni_kernel;
extern const Kernel avx2_kernel;
extern const Kernel portable_kernel;

}  // namespace sage_krylov
