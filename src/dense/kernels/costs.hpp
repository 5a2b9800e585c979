// The tuned numbers of the kernels. They are apart from dense/cutoffs.hpp because a kernel may include only constants.
//
// The speeds of amx and vnni were measured on an Intel Xeon (model 207). The numbers for avx2 and portable, and the
// sizes of the blocks, were measured on an AMD EPYC (Zen 3). Those for avx512, avx_vnni, GFNI, dotprod and neon come
// from counts of instructions, for a processor that starts two multiplications in each cycle on x86 and four on ARM.
#pragma once

#include <cstddef>

namespace sage_krylov::costs {

// The kernels that multiply digits, in products of two digits for each cycle.
constexpr double amx_speed = 500;
constexpr double vnni_speed = 100;
constexpr double avx_vnni_speed = 50;
constexpr double dotprod_speed = 50;

// The cycles to add a multiple of an entry, if it has up to 2 bytes, 4 bytes or 8 bytes.
constexpr double short_multiple = 0.32;
constexpr double portable_short_multiple = 0.8;
constexpr double medium_multiple = 2.3;
constexpr double long_multiple = 6;

// The cycles for each value in each level of a Fourier transform. Without an instruction for it, the portable part
// calls the C library for each fused multiplication and addition.
constexpr double avx512_transform = 0.2;
constexpr double avx2_transform = 0.37;
constexpr double neon_transform = 0.6;
constexpr double portable_transform = 12;

// The cycles that a scheme takes for each entry of a factor or of the result.
struct SchemeCosts {
  double term;   // for each term of a dot product
  double carry;  // for each entry of the result, after each period
  double fold;   // for each entry of the result, after each block
  double left;   // to pack an entry of the left factor
  double right;  // to pack an entry of the right factor
  double pass;   // for each entry of the right factor, to read it or to build tables from it
  // The schemes with tables do without them for few rows. This is their cost, in place of both `term` and `pass`.
  double few_rows = 1;
};

constexpr SchemeCosts avx2_bits{1.0 / 1600, 0, 0.035, 0.03, 0.025, 0.03, 0.0018};
constexpr SchemeCosts avx2_trits{1.0 / 330, 0, 0.2, 0.1, 0.1, 0.08, 0.006};
constexpr SchemeCosts avx2_bytes{1.0 / 50, 0.07, 1.1, 0.09, 0.17, 0.03};
constexpr SchemeCosts avx2_halves{1.0 / 25, 0.2, 1.2, 0.12, 0.28, 0.05};
constexpr SchemeCosts avx2_full_halves{1.0 / 15, 0.25, 1.3, 0.12, 0.28, 0.03};
constexpr SchemeCosts avx2_doubles{1.0 / 7.2, 0.45, 1.3, 0.6, 0.5, 0.1};
constexpr SchemeCosts avx2_words{1.0 / 6.1, 0.15, 2, 0.25, 0.5, 0.08};
constexpr SchemeCosts avx2_shuffles_4{1.0 / 100, 0, 0.15, 1, 0.12, 0.02};
constexpr SchemeCosts avx2_shuffles_8{1.0 / 25.5, 0, 0.15, 2, 0.25, 0.04};
constexpr SchemeCosts avx2_shuffles_16{1.0 / 6, 0, 0.3, 8, 0.5, 0.06};

constexpr SchemeCosts avx512_doubles{1.0 / 14, 0.25, 0.8, 0.4, 0.8, 0.15};
constexpr SchemeCosts avx512_words{1.0 / 7.8, 0.2, 1.3, 0.2, 0.4, 0.08};

// GFNI is counted as one instruction in each cycle, on vectors of `length` bytes.
constexpr SchemeCosts gfni_bits(double length) { return {1 / (56 * length), 0, 0.05, 0.06, 0.04, 0.012}; }
constexpr SchemeCosts gfni_maps(double length, double entry_bytes) {
  return {
      entry_bytes * entry_bytes / (1.2 * length), 0, 0.12 * entry_bytes, 1.5 * entry_bytes, 0.08 * entry_bytes, 0.03};
}

constexpr SchemeCosts portable_bits{1.0 / 1050, 0, 0.045, 0.03, 0.03, 0.065, 0.005};
constexpr SchemeCosts portable_trits{1.0 / 190, 0, 0.3, 0.1, 0.18, 0.22, 0.025};
constexpr SchemeCosts portable_doubles{1.0 / 2.6, 1, 3.5, 0.9, 2, 0.1};
constexpr SchemeCosts portable_split_doubles{1.0 / 1.28, 2.5, 5, 2.4, 1.5, 0.1};

constexpr SchemeCosts neon_bytes{1.0 / 24, 0.35, 1.3, 0.15, 0.2, 0.03};
constexpr SchemeCosts neon_halves{1.0 / 12, 0.35, 1.6, 0.2, 0.3, 0.05};
constexpr SchemeCosts neon_doubles{1.0 / 7, 0.6, 1.8, 0.7, 1.2, 0.15};
constexpr SchemeCosts neon_split_doubles{1.0 / 3.5, 1.2, 2.8, 1.5, 1.2, 0.1};

// The members of Blocking for the schemes that keep a tile in registers. The left block stays in the second-level
// cache, and so do the lines of the result that a panel has begun to fill.
constexpr std::ptrdiff_t tile_left_bytes = 224 << 10;
constexpr std::ptrdiff_t tile_most_rows = 264;
constexpr std::ptrdiff_t tile_thread_rows = 96;
constexpr std::ptrdiff_t most_prefetched_lines = 64;  // more requests at once only wait for each other

// The same for the schemes that build tables. They build them anew for each block of rows, so those blocks are tall.
constexpr std::ptrdiff_t table_depth = 3840;
constexpr std::ptrdiff_t table_left_bytes = 3 << 20;
constexpr std::ptrdiff_t table_most_rows = 2048;
constexpr std::ptrdiff_t table_thread_rows = 1024;
constexpr std::ptrdiff_t few_bit_rows = 24;   // over GF(2), fewer rows get no tables
constexpr std::ptrdiff_t few_trit_rows = 16;  // the same over GF(3)

// The same for the schemes of map_scheme.hpp and affine_scheme.hpp.
constexpr std::ptrdiff_t map_column_bytes = 128;  // of a panel
constexpr std::ptrdiff_t map_left_bytes = 192 << 10;
constexpr std::ptrdiff_t square_depth = 512;

}  // namespace sage_krylov::costs
