#include "dense/products/packed/digit_product.hpp"

#include <algorithm>
#include <cstring>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"

namespace sage_krylov {
namespace {

constexpr Index tile_area = tile_size * tile_size;
constexpr Index line_lanes = 16;
// A block of the left factor and a panel of the right one share the second-level cache.
constexpr Index left_block_bytes = Index{512} << 10;
constexpr Index panel_bytes = Index{512} << 10;
constexpr Index greatest_depth = 2048;

Blocking blocking_for(const DigitLoops& loops, Index planes) {
  // A sum has at most planes * depth terms. Each is a left digit times a right digit, so its absolute value is at most
  // 255 * 128.
  const Index exact = INT32_MAX / (255 * 128 * planes);
  const Index cached = std::min(greatest_depth, panel_bytes / (tile_size * planes));
  const Index step = lane_digits * loops.lane_multiple;
  const Index depth = std::max(step, std::min(exact, cached) / step * step);
  return {tile_size, tile_size, step, depth, left_block_bytes, left_block_bytes, 4 * tile_size};
}

// Holds the state that a kernel needs, if any, for the calls of one thread.
class KernelScope {
 public:
  explicit KernelScope(const DigitLoops& loops) : leave_(loops.leave) {
    if (leave_ != nullptr) loops.enter();
  }
  KernelScope(const KernelScope&) = delete;
  KernelScope& operator=(const KernelScope&) = delete;
  ~KernelScope() {
    if (leave_ != nullptr) leave_();
  }

 private:
  void (*leave_)();
};

// Starts to load a tile of the result, so that it arrives from memory while the kernel works.
void prefetch(ConstView tile) {
  const Index bytes = tile.cols * tile.field->entry_bytes();
  for (Index i = 0; i < tile.rows; ++i) {
    for (Index offset = (bytes - 1) % 64; offset < bytes; offset += 64)
      __builtin_prefetch(tile.row_as<char>(i) + offset, 1);
  }
}

}  // namespace

DigitProduct::DigitProduct(const DigitLoops& loops, Index planes, double fold_cycles)
    : PackedProduct(blocking_for(loops, planes), planes * tile_size),
      planes_(planes),
      weights_(2 * planes - 1),
      loops_(loops),
      fold_cycles_(fold_cycles) {}

double DigitProduct::preparing_cycles(ProductShape shape) const {
  const double column = costs::digit_line + costs::digit_split_byte * static_cast<double>(shape.k * planes_);
  return costs::packed_call + static_cast<double>(round_up(shape.n, tile_size)) * column;
}

double DigitProduct::prepared_cycles(ProductShape shape) const {
  const auto rows = static_cast<double>(shape.m == 1 ? 1 : std::max(shape.m, costs::digit_least_rows));
  const auto digits = static_cast<double>(lane_digits * lanes_for(shape.k) * planes_);
  const auto cols = static_cast<double>(round_up(shape.n, tile_size));
  const double entry = digits * static_cast<double>(planes_) / loops_.speed + fold_cycles_;
  return costs::packed_call + cols * (rows * entry + costs::digit_read_byte * digits) +
         rows * (costs::digit_line + costs::digit_split_byte * digits);
}

double DigitProduct::shared_cycles(ProductShape shape) const {
  return (shape.m < costs::digit_least_rows ? costs::digit_few_rows_share : 1) * cycles(shape);
}

Index DigitProduct::lanes_for(Index depth) const {
  return round_up(ceil_div(depth, lane_digits), loops_.lane_multiple);
}

// An odd number of cache lines in a row keeps the rows of a tile in different cache sets.
Index DigitProduct::left_stride(Index depth) const {
  return (ceil_div(planes_ * lanes_for(depth), line_lanes) | 1) * line_lanes;
}

// The sums of a tile come first, and the rows follow.
Index DigitProduct::left_bytes(Index rows, Index depth) const {
  return 4 * (weights_ * tile_area + (rows == 1 ? 1 : round_up(rows, tile_size)) * left_stride(depth));
}

void DigitProduct::pack_left(std::uint8_t* left, ConstView a) const {
  const Index plane_lanes = lanes_for(a.cols);
  const Index stride = left_stride(a.cols);
  const Index padding = lane_digits * plane_lanes - a.cols;
  std::uint32_t* row = reinterpret_cast<std::uint32_t*>(left) + weights_ * tile_area;
  for (Index i = 0; i < a.rows; ++i, row += stride) {
    split_left(row, plane_lanes, a.row(i));
    for (Index plane = 0; padding > 0 && plane < planes_; ++plane) {
      std::memset(reinterpret_cast<char*>(row + plane * plane_lanes) + a.cols, 0, padding);
    }
  }
}

void DigitProduct::pack_right(const Panels& panels, Index first_row, ConstView rows) const {
  const Index height = round_up(rows.rows, lane_digits);
  const Index whole_rows = rows.rows - rows.rows % lane_digits;
  const Index plane_step = panels.depth / lane_digits * tile_size;
  std::uint32_t* planes = reinterpret_cast<std::uint32_t*>(panels.data) + first_row / lane_digits * tile_size;
  Matrix edge;
  for (Index j = 0; j < rows.cols; j += tile_size, planes += planes_ * plane_step) {
    const Index width = std::min(tile_size, rows.cols - j);
    const Index direct = width == tile_size ? whole_rows : 0;
    split_right(planes, plane_step, rows.block(0, j, direct, tile_size));
    if (direct == height) continue;
    if (edge.rows != height - direct) edge = Matrix(*rows.field, height - direct, tile_size);
    copy(edge.block(0, 0, rows.rows - direct, width), rows.block(direct, j, rows.rows - direct, width));
    split_right(planes + direct / lane_digits * tile_size, plane_step, edge);
  }
}

void DigitProduct::multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels, Update update) const {
  TileProduct tile{};
  tile.sums = reinterpret_cast<std::int32_t*>(left);
  tile.left = reinterpret_cast<const std::uint32_t*>(left) + weights_ * tile_area;
  tile.right = reinterpret_cast<const std::uint32_t*>(panels.data);
  tile.lanes = ceil_div(depth, lane_digits);
  tile.stride = left_stride(depth);
  tile.left_step = lanes_for(depth);
  tile.right_step = -panels.depth / lane_digits * tile_size;
  c.rows == 1 ? multiply_row(c, tile, panels.step / 4, update) : multiply_tiles(c, tile, panels.step / 4, update);
}

// The host may use the registers of AMX too, so it is never polled from here.
void DigitProduct::multiply_tiles(View c, TileProduct tile, Index panel_step, Update update) const {
  const KernelScope scope(loops_);
  const std::uint32_t* left = tile.left;
  // Each call of the kernel for one panel starts to load an equal part of the next panel.
  tile.upcoming_lines = ceil_div(panel_step / line_lanes, ceil_div(c.rows, tile_size) * weights_);
  for (Index j = 0; j < c.cols; j += tile_size, tile.right += panel_step) {
    tile.upcoming = reinterpret_cast<const char*>(tile.right + panel_step);
    for (Index i = 0; i < c.rows; i += tile_size, tile.upcoming += 64 * weights_ * tile.upcoming_lines) {
      tile.rows = std::min(tile_size, c.rows - i);
      tile.left = left + i * tile.stride;
      const View target = c.block(i, j, tile.rows, std::min(tile_size, c.cols - j));
      prefetch(target);
      multiply_planes(tile, loops_.multiply);
      fold(target, tile.sums, update);
    }
  }
}

// A single row is cut into parts that have as many entries as a tile. Each part is treated as a tile whose rows are its
// consecutive pieces.
void DigitProduct::multiply_row(View c, TileProduct tile, Index panel_step, Update update) const {
  tile.stride = panel_step;
  for (Index j = 0; j < c.cols; j += tile_area, tile.right += tile_size * panel_step) {
    const View part = c.col_range(j, std::min(tile_area, c.cols - j));
    tile.rows = ceil_div(part.cols, tile_size);
    multiply_planes(tile, loops_.multiply_row);
    const Index whole = part.cols / tile_size;
    fold({c.field, part.data, whole, tile_size, tile_size * c.field->entry_bytes()}, tile.sums, update);
    if (whole < tile.rows) fold(part.cols_from(whole * tile_size), tile.sums + whole * tile_size, update);
  }
}

// Tile s of the sums receives the products of all pairs of planes whose weights multiply to 256^s.
void DigitProduct::multiply_planes(TileProduct tile, void (*kernel)(const TileProduct&)) const {
  const std::uint32_t* left = tile.left;
  const std::uint32_t* right = tile.right;
  for (Index s = 0; s < weights_; ++s) {
    const Index first = std::max<Index>(0, s - planes_ + 1);
    tile.pairs = std::min(s, planes_ - 1) - first + 1;
    tile.left = left + first * tile.left_step;
    tile.right = right - (s - first) * tile.right_step;
    kernel(tile);
    tile.sums += tile_area;
    tile.upcoming += 64 * tile.upcoming_lines;
  }
}

}  // namespace sage_krylov
