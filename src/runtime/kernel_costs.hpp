// The tuned numbers of the kernels. They are apart from cutoffs.hpp because a kernel may include only constants.
//
// The speeds of amx and vnni were measured on an Intel Xeon (model 207). The numbers for avx2 and portable, and the
// sizes of the blocks, were measured on an AMD EPYC (Zen 3). Those for avx_vnni, dotprod and neon come from counts of
// instructions, for a processor that starts two multiplications in each cycle on x86 and four on ARM.
#pragma once

#include <cstddef>

namespace sage_krylov::costs {

// The kernels that multiply digits, in products of two digits for each cycle.
constexpr double amx_speed = 500;
constexpr double vnni_speed = 100;
constexpr double avx_vnni_speed = 50;
constexpr double dotprod_speed = 50;

// The cycles to add a multiple of an entry, if it has up to 2 bytes, 4 bytes or 8 bytes.
constexpr double short_multiple = 0.3;
constexpr double portable_short_multiple = 0.8;
constexpr double medium_multiple = 2;
constexpr double long_multiple = 4.5;

// The cycles that a scheme takes for each entry of a factor or of the result.
struct SchemeCosts {
  double term;      // for each term of a dot product
  double carry;     // for each entry of the result, after each period
  double fold;      // for each entry of the result, after each block
  double left;      // to pack an entry of the left factor
  double right;     // to pack an entry of the right factor
  double pass;      // for each entry of the right factor, to read it or to build tables from it
  double few_rows;  // if there are few rows, this may replace `term` and `pass` together
};

constexpr SchemeCosts avx2_bits{1.0 / 2200, 0, 0.02, 0.05, 0.02, 0.03, 0.004};
constexpr SchemeCosts avx2_trits{1.0 / 450, 0, 0.15, 0.15, 0.1, 0.1, 0.015};
constexpr SchemeCosts avx2_bytes{1.0 / 58, 0.08, 0.6, 0.1, 0.15, 0.06, 0.04};
constexpr SchemeCosts avx2_halves{1.0 / 29, 0.25, 0.8, 0.15, 0.2, 0.12, 0.08};
constexpr SchemeCosts avx2_full_halves{1.0 / 15, 0.25, 0.8, 0.15, 0.2, 0.12, 0.1};
constexpr SchemeCosts avx2_doubles{1.0 / 7.5, 0.4, 1, 0.5, 0.8, 0.5, 0.4};
constexpr SchemeCosts avx2_split_doubles{1.0 / 3.75, 0.8, 1.6, 1, 0.8, 0.5, 0.5};

constexpr SchemeCosts portable_bits{1.0 / 1200, 0, 0.02, 0.05, 0.02, 0.06, 0.008};
constexpr SchemeCosts portable_trits{1.0 / 220, 0, 0.25, 0.15, 0.2, 0.2, 0.03};
constexpr SchemeCosts portable_doubles{1.0 / 3.3, 1, 2, 1, 1.2, 0.5, 0.6};
constexpr SchemeCosts portable_split_doubles{1.0 / 1.65, 2, 3, 2, 1.2, 0.5, 0.9};

constexpr SchemeCosts neon_bytes{1.0 / 24, 0.35, 0.9, 0.15, 0.2, 0.06, 0.07};
constexpr SchemeCosts neon_halves{1.0 / 12, 0.35, 1.3, 0.2, 0.3, 0.12, 0.14};
constexpr SchemeCosts neon_doubles{1.0 / 7, 0.6, 1.5, 0.7, 1, 0.5, 0.4};
constexpr SchemeCosts neon_split_doubles{1.0 / 3.5, 1.2, 2.2, 1.5, 1, 0.5, 0.5};

// The members of Blocking for the schemes that keep a tile in registers. The left block stays in the second-level
// cache, and so do the lines of the result that a panel has begun to fill.
constexpr std::ptrdiff_t tile_left_bytes = 224 << 10;
constexpr std::ptrdiff_t tile_most_rows = 264;
constexpr std::ptrdiff_t tile_thread_rows = 96;

// The same for the schemes that build tables. They build them anew for each block of rows, so those blocks are tall.
constexpr std::ptrdiff_t table_depth = 3840;
constexpr std::ptrdiff_t table_left_bytes = 3 << 20;
constexpr std::ptrdiff_t table_most_rows = 2048;
constexpr std::ptrdiff_t table_thread_rows = 1024;
constexpr std::ptrdiff_t few_bit_rows = 24;   // over GF(2), fewer rows get small tables
constexpr std::ptrdiff_t few_trit_rows = 10;  // the same over GF(3)

}  // namespace sage_krylov::costs
