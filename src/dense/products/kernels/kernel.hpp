// A kernel is the set of inner loops of the product over GF(p), compiled for one instruction set.
//
// Each entry is cut into digits. A plane is the matrix of the digits that have the same weight. The right factor has
// signed digits of 8 bits. The left factor has unsigned digits of 8 bits if the kernel multiplies bytes, and signed
// digits of 16 bits otherwise. A lane is 32 bits that hold 4 or 2 digits, which are neighbours in the inner dimension
// of the product. A kernel adds exact dot products of lanes to sums of 32 bits. Folding then turns the sums of all the
// weights into entries modulo p.
//
// The files that include this header are compiled for different instruction sets. It must therefore define no function,
// since the linker could pick a copy that the processor cannot run.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sage_krylov {

// A tile is the part of the result that one call computes. It has this many columns, and at most this many rows.
constexpr std::ptrdiff_t tile_size = 32;

// The arguments of one call of a kernel. Kernel::multiply sets sums[i][j] to the sum, over q < pairs and k < lanes, of
// the dot products
//   left[i * stride + q * left_step + k] . right[q * right_step + k * tile_size + j].
// Kernel::multiply_row has only one row on the left. There, i * stride is added to the position on the right instead,
// so that row i of the sums comes from the i-th group of tile_size columns of the right factor.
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
  std::ptrdiff_t bytes;      // the bytes of p, and so the number of planes of the right factor
  std::uint64_t montgomery;  // 1 / p modulo 2^64
  std::uint64_t weights[4];  // NOLINT(modernize-avoid-c-arrays): 2^(64 + 32 i) modulo p
  std::uint64_t bias;        // -2^57 times the sum of the weights, modulo p
};

// The loops over entries of one type. A stride is the distance between rows in bytes, and a step is the distance
// between planes in lanes.
struct EntryLoops {
  void (*add)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  void (*subtract)(void* c, const void* a, std::ptrdiff_t count, const WordPrime& prime);
  // c += scalar * a
  void (*add_multiple)(void* c, const void* a, std::ptrdiff_t count, std::uint64_t scalar, const WordPrime& prime);
  // Cuts `count` entries of a row of the left factor into digits.
  void (*split_left)(std::uint32_t* planes, std::ptrdiff_t step, const void* row, std::ptrdiff_t count,
                     const WordPrime& prime);
  // Cuts tile_size columns of the right factor into digits, for as many rows as fill that many lanes.
  void (*split_right)(std::uint32_t* planes, std::ptrdiff_t step, const void* rows, std::ptrdiff_t stride,
                      std::ptrdiff_t lanes, const WordPrime& prime);
  // Sets c to keep * c + sign * (the sum of 256^s sums[s]) modulo p, for `rows` rows of tile_size entries. Each sums[s]
  // is a whole tile.
  void (*fold)(void* c, std::ptrdiff_t stride, std::ptrdiff_t rows, const std::int32_t* sums, bool keep, int sign,
               const WordPrime& prime);
};

// A modulus below 256. A word is cut into five pieces of 13 bits, and `pieces` has the weight of each modulo it.
struct ResidueWeights {
  float pieces[5];  // NOLINT(modernize-avoid-c-arrays)
  float inverse;
  std::int32_t modulus;
};

// This describes one modulus m, where M is the product of all the moduli. `low` and `high` are the two halves of 2^64 M
// / m modulo p, and `inverse` is 1 / m.
struct Cofactor {
  double low, high, inverse;
};

// These turn a row of 64-bit entries into its residues and back; see residue_product.hpp. The rows for two consecutive
// moduli are `step` bytes apart.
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
  // Each thread calls these before and after its calls of `multiply`. They may be null.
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
