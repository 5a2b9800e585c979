#include "dense/products/digit_product.hpp"

#include <cstring>

#include "dense/entries.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

constexpr Index tile_area = tile_size * tile_size;
constexpr Index line_lanes = 16;
// A block of the left factor and a panel of the right one share the second-level cache.
constexpr Index left_block_bytes = Index{512} << 10;
constexpr Index panel_bytes = Index{512} << 10;
constexpr Index greatest_depth = 2048;

Index block_depth(const Kernel& kernel, Index left_planes, Index right_planes) {
  // A sum has at most left_planes * depth terms. Each is a left digit times a right digit, so its absolute value is at
  // most 255 * 128 if the left digits are bytes, and 2^15 * 128 otherwise. If p has only one byte, the left digit is
  // below 256 in both cases.
  const Index term = kernel.lane_digits == 4 || right_planes == 1 ? 255 * 128 : 32768 * 128;
  const Index exact = INT32_MAX / (term * left_planes);
  const Index cached = std::min(greatest_depth, panel_bytes * kernel.lane_digits / (4 * tile_size * right_planes));
  const Index step = kernel.lane_digits * kernel.lane_multiple;
  return std::max(step, std::min(exact, cached) / step * step);
}

// Holds the state that a kernel needs, if any, for the calls of one thread.
class KernelScope {
 public:
  explicit KernelScope(const Kernel& kernel) : leave_(kernel.leave) {
    if (leave_ != nullptr) kernel.enter();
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

DigitCodec::DigitCodec(const Kernel& kernel, Index modulus_bytes)
    : kernel(kernel),
      left_planes(ceil_div(modulus_bytes * kernel.lane_digits, 4)),
      right_planes(modulus_bytes),
      left_digit_bytes(4 / kernel.lane_digits),
      weights((left_planes - 1) * left_digit_bytes + right_planes),
      depth(block_depth(kernel, left_planes, right_planes)) {}

double DigitCodec::cycles(Index m, Index k, Index n) const {
  const auto rows = static_cast<double>(std::max(m, costs::digit_least_rows));
  const auto inner = static_cast<double>(round_up(k, kernel.lane_digits * kernel.lane_multiple));
  const auto cols = static_cast<double>(round_up(n, tile_size));
  const auto planes = static_cast<double>(right_planes);
  const double fold = planes * (planes > 4 ? costs::digit_long_fold : costs::digit_short_fold);
  const double per_entry = inner * planes * static_cast<double>(left_planes) / kernel.speed + fold;
  const double per_line = costs::digit_line + costs::digit_split_byte * static_cast<double>(k) * planes;
  return costs::digit_call + rows * cols * per_entry + (rows + cols) * per_line;
}

DigitMultiplier::DigitMultiplier(const DigitCodec& codec, ConstView b)
    : codec_(codec), panels_(ceil_div(b.cols, tile_size)) {
  const Index blocks = std::max<Index>(1, ceil_div(b.rows, codec.depth));
  block_lanes_ = lanes_for(std::max<Index>(1, ceil_div(b.rows, blocks)));
  depth_ = block_lanes_ * codec.kernel.lane_digits;
  const Index bytes = 4 * blocks * panels_ * codec.right_planes * block_lanes_ * tile_size;
  packed_ = Buffer(bytes, Buffer::Fill::undefined);
  const double cycles = costs::digit_packed_byte * static_cast<double>(bytes);
  parallel_ranges(ceil_div(b.rows, codec.kernel.lane_digits), line_lanes, cycles, [&](Index first, Index count) {
    for (Index lane = first, lanes = 0; lane < first + count; lane += lanes) {
      lanes = std::min({line_lanes, first + count - lane, block_lanes_ - lane % block_lanes_});
      pack(b, lane, lanes);
    }
  });
}

Index DigitMultiplier::lanes_for(Index depth) const {
  return round_up(ceil_div(depth, codec_.kernel.lane_digits), codec_.kernel.lane_multiple);
}

std::uint32_t* DigitMultiplier::panel(Index block, Index number) const {
  return reinterpret_cast<std::uint32_t*>(packed_.data()) + (block * panels_ + number) * panel_step();
}

// The lanes past the last row stay undefined. They are only ever multiplied by the zeros that pad the left factor.
void DigitMultiplier::pack(ConstView b, Index first_lane, Index lanes) const {
  const Index height = lanes * codec_.kernel.lane_digits;
  const Index first_row = first_lane * codec_.kernel.lane_digits;
  const ConstView rows = b.row_range(first_row, std::min(height, b.rows - first_row));
  std::uint32_t* planes = panel(first_lane / block_lanes_, 0) + first_lane % block_lanes_ * tile_size;
  const Index whole_rows = rows.rows - rows.rows % codec_.kernel.lane_digits;
  Matrix edge;
  for (Index j = 0; j < b.cols; j += tile_size, planes += panel_step()) {
    const Index width = std::min(tile_size, b.cols - j);
    const Index direct = width == tile_size ? whole_rows : 0;
    codec_.split_right(planes, plane_step(), rows.block(0, j, direct, tile_size));
    if (direct == height) continue;
    if (edge.rows != height - direct) edge = Matrix(*b.field, height - direct, tile_size);
    copy(edge.block(0, 0, rows.rows - direct, width), rows.block(direct, j, rows.rows - direct, width));
    codec_.split_right(planes + direct / codec_.kernel.lane_digits * tile_size, plane_step(), edge);
  }
}

void DigitMultiplier::multiply(View c, ConstView a, Update update) const {
  const double share = c.rows < costs::digit_least_rows ? costs::digit_few_rows_share : 1;
  const int threads = threads_for(share * codec_.cycles(c.rows, a.cols, c.cols));
  const Index row_bytes = 4 * codec_.left_planes * lanes_for(std::min(depth_, a.cols));
  const Index most_rows = std::max(tile_size, left_block_bytes / row_bytes / tile_size * tile_size);
  // The work is cut into tasks by rows or by columns. If it is cut by rows, each task reads all of the right factor. If
  // it is cut by columns, each task packs all of the left factor.
  const Index needed_blocks = ceil_div(c.rows, most_rows);
  const bool cut_rows = c.rows >= 4 * tile_size * threads || c.rows > c.cols;
  const Index row_blocks =
      cut_rows && threads > 1 ? round_up(std::max<Index>(needed_blocks, 2 * Index{threads}), threads) : needed_blocks;
  const Index height = round_up(ceil_div(c.rows, row_blocks), tile_size);
  const Index panels = ceil_div(c.cols, tile_size);
  const Index cuts = cut_rows ? 1 : threads;
  const Index task_panels = ceil_div(panels, cuts);
  const Index col_blocks = ceil_div(panels, task_panels);

  const auto task = [&](Index number) {
    const Index i = number / col_blocks * height;
    const Index first_panel = number % col_blocks * task_panels;
    const Index rows = std::min(height, c.rows - i);
    const Index cols = std::min(task_panels * tile_size, c.cols - first_panel * tile_size);
    multiply_block(c.block(i, first_panel * tile_size, rows, cols), a.row_range(i, rows), first_panel, update);
  };
  parallel_for(ceil_div(c.rows, height) * col_blocks, threads, std::cref(task));
}

void DigitMultiplier::multiply_block(View c, ConstView a, Index first_panel, Update update) const {
  // An odd number of cache lines in a row keeps the rows of a tile in different cache sets.
  const Index plane_lanes = lanes_for(std::min(depth_, a.cols));
  const Index stride = (ceil_div(codec_.left_planes * plane_lanes, line_lanes) | 1) * line_lanes;
  const Index left_lanes = (a.rows == 1 ? 1 : round_up(a.rows, tile_size)) * stride;
  const Buffer scratch(4 * (codec_.weights * tile_area + left_lanes), Buffer::Fill::undefined);
  auto* sums = reinterpret_cast<std::int32_t*>(scratch.data());
  auto* left = reinterpret_cast<std::uint32_t*>(sums + codec_.weights * tile_area);

  for (Index block = 0; block * depth_ < a.cols; ++block) {
    const Index depth = std::min(depth_, a.cols - block * depth_);
    const Index lanes = ceil_div(depth, codec_.kernel.lane_digits);
    const Index padding = 4 * lanes_for(depth) - depth * codec_.left_digit_bytes;
    for (Index i = 0; i < a.rows; ++i) {
      codec_.split_left(left + i * stride, plane_lanes, a.block(i, block * depth_, 1, depth));
      for (Index plane = 0; padding > 0 && plane < codec_.left_planes; ++plane) {
        auto* digits = reinterpret_cast<char*>(left + i * stride + plane * plane_lanes);
        std::memset(digits + depth * codec_.left_digit_bytes, 0, padding);
      }
    }
    if (block > 0 && update == Update::assign) update = Update::add;
    TileProduct tile{sums, left, nullptr, 0, lanes, 0, stride, plane_lanes, 0, nullptr, 0};
    for (Index j = 0; j < c.cols; j += tile_area) {
      if (j > 0 || block > 0) poll();
      tile.right = panel(block, first_panel + j / tile_size);
      const View part = c.col_range(j, std::min(tile_area, c.cols - j));
      c.rows == 1 ? multiply_row(part, tile, update) : multiply_tiles(part, tile, update);
    }
  }
}

// The host may use the registers of AMX too, so it is never polled from here.
void DigitMultiplier::multiply_tiles(View c, TileProduct tile, Update update) const {
  const KernelScope scope(codec_.kernel);
  const std::uint32_t* left = tile.left;
  // Each call of the kernel for one panel starts to load an equal part of the next panel.
  tile.upcoming_lines = ceil_div(panel_step() / line_lanes, ceil_div(c.rows, tile_size) * codec_.weights);
  for (Index j = 0; j < c.cols; j += tile_size, tile.right += panel_step()) {
    tile.upcoming = reinterpret_cast<const char*>(tile.right + panel_step());
    for (Index i = 0; i < c.rows; i += tile_size, tile.upcoming += 64 * codec_.weights * tile.upcoming_lines) {
      tile.rows = std::min(tile_size, c.rows - i);
      tile.left = left + i * tile.stride;
      const View target = c.block(i, j, tile.rows, std::min(tile_size, c.cols - j));
      prefetch(target);
      multiply_planes(tile, codec_.kernel.multiply);
      codec_.fold(target, tile.sums, update);
    }
  }
}

// Multiplies a single row. It has at most as many entries as a tile, and is treated as a tile whose rows are its
// consecutive pieces.
void DigitMultiplier::multiply_row(View c, TileProduct tile, Update update) const {
  tile.rows = ceil_div(c.cols, tile_size);
  tile.stride = panel_step();
  multiply_planes(tile, codec_.kernel.multiply_row);
  const Index whole = c.cols / tile_size;
  codec_.fold({c.field, c.data, whole, tile_size, tile_size * c.field->entry_bytes()}, tile.sums, update);
  if (whole < tile.rows) codec_.fold(c.cols_from(whole * tile_size), tile.sums + whole * tile_size, update);
}

// Tile s of the sums receives the products of all pairs of planes whose weights multiply to 256^s.
void DigitMultiplier::multiply_planes(TileProduct tile, void (*kernel)(const TileProduct&)) const {
  const Index ratio = codec_.left_digit_bytes;
  const std::uint32_t* left = tile.left;
  const std::uint32_t* right = tile.right;
  tile.right_step = -ratio * plane_step();
  for (Index s = 0; s < codec_.weights; ++s) {
    const Index first = std::max<Index>(0, s - codec_.right_planes + ratio) >> (ratio - 1);
    tile.pairs = std::min(s >> (ratio - 1), codec_.left_planes - 1) - first + 1;
    tile.left = left + first * tile.left_step;
    tile.right = right + (s - ratio * first) * plane_step();
    kernel(tile);
    tile.sums += tile_area;
    tile.upcoming += 64 * tile.upcoming_lines;
  }
}

}  // namespace sage_krylov
