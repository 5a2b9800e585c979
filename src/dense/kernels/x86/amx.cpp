// AMX: tdpbusd multiplies a 16 x 64 block of bytes by a 64 x 16 one.
// Registers 0 to 3 hold the quarters of the sums, 4 and 5 the left factor, 6 and 7 the right one.
#include <immintrin.h>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/plane_loops.hpp"
#include "dense/kernels/scheme.hpp"

namespace sage_krylov {

extern const KernelPart vnni_part;

namespace {

constexpr std::ptrdiff_t side = 16;
constexpr std::ptrdiff_t row_bytes = 4 * tile_size;

struct alignas(64) Configuration {
  std::uint8_t palette = 1;
  std::uint8_t reserved[15] = {};                              // NOLINT(modernize-avoid-c-arrays)
  std::uint16_t bytes[16] = {64, 64, 64, 64, 64, 64, 64, 64};  // NOLINT(modernize-avoid-c-arrays)
  std::uint8_t rows[16] = {16, 16, 16, 16, 16, 16, 16, 16};    // NOLINT(modernize-avoid-c-arrays)
};
constexpr Configuration configuration;

void enter() { _tile_loadconfig(&configuration); }
void leave() { _tile_release(); }

// This reads `side` or 2 `side` rows of the left factor even if tile.rows is less. DigitProduct leaves room for
// them.
template <bool Tall>
void multiply_tiles(const TileProduct& tile) {
  const std::ptrdiff_t stride = tile.stride;
  const std::ptrdiff_t steps = tile.pairs * ((tile.lanes + side - 1) / side);
  const std::ptrdiff_t lines_per_step = (tile.upcoming_lines + steps - 1) / steps;
  const char* upcoming = tile.upcoming;
  _tile_zero(0);
  _tile_zero(1);
  _tile_zero(2);
  _tile_zero(3);
  for (std::ptrdiff_t q = 0; q < tile.pairs; ++q) {
    const std::uint32_t* left = tile.left + q * tile.left_step;
    const std::uint32_t* right = tile.right + q * tile.right_step;
    for (std::ptrdiff_t k = 0; k < tile.lanes; k += side, right += side * tile_size) {
      _tile_stream_loadd(4, left + k, 4 * stride);
      _tile_loadd(6, right, row_bytes);
      _tile_dpbusd(0, 4, 6);
      _tile_loadd(7, right + side, row_bytes);
      _tile_dpbusd(1, 4, 7);
      if constexpr (Tall) {
        _tile_stream_loadd(5, left + side * stride + k, 4 * stride);
        _tile_dpbusd(2, 5, 6);
        _tile_dpbusd(3, 5, 7);
      }
      for (std::ptrdiff_t line = 0; line < lines_per_step; ++line, upcoming += 64) _mm_prefetch(upcoming, _MM_HINT_T1);
    }
  }
  _tile_stored(0, tile.sums, row_bytes);
  _tile_stored(1, tile.sums + side, row_bytes);
  if constexpr (Tall) {
    _tile_stored(2, tile.sums + side * tile_size, row_bytes);
    _tile_stored(3, tile.sums + side * tile_size + side, row_bytes);
  }
}

void multiply(const TileProduct& tile) {
  return tile.rows > side ? multiply_tiles<true>(tile) : multiply_tiles<false>(tile);
}

// A single row would leave the registers of AMX nearly empty. The part for VNNI reads the same layout, so it does this.
void multiply_row(const TileProduct& tile) { vnni_part.routines.digits->multiply_row(tile); }

constexpr DigitLoops digits{false, side, costs::amx_speed, multiply, multiply_row, enter, leave, plane_loops<false>};
// Digits are always faster here than whole entries.
constexpr SchemeList none{nullptr, 0};

}  // namespace

extern constinit const KernelPart amx_part{feature::avx2 | feature::avx512 | feature::avx512_vnni | feature::amx,
                                           {.digits = &digits, .schemes = &none}};

}  // namespace sage_krylov
