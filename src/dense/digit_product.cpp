#include "dense/digit_product.hpp"

#include <cstring>

#include "dense/entries.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

constexpr Index tile_area = tile_size * tile_size;
constexpr Index line_lanes = 16;
Index env(const char* n, Index d) {
  const char* t = getenv(n);
  return t ? atol(t) : d;
}
// A block of the left factor and a panel of the right one share the second-level cache.
const Index left_block_bytes = env("LB", 512) << 10;
const Index panel_bytes = env("PB", 128) << 10;

Index block_depth(const Kernel& kernel, Index left_planes, Index right_planes) {
  // A sum has at most left_planes * depth terms, each at most 255 * 128 or 2^15 * 128 in size. One byte of p
  // keeps the left digit below 256 in either layout.
  const Index term = kernel.lane_digits == 4 || right_planes == 1 ? 255 * 128 : 32768 * 128;
  const Index exact = INT32_MAX / (term * left_planes);
  const Index cached = std::max<Index>(512, panel_bytes * kernel.lane_digits / (4 * tile_size * right_planes));
  const Index step = kernel.lane_digits * kernel.lane_multiple;
  return std::min(exact, cached) / step * step;
}

// Holds the state that a kernel needs, if any, for the calls of one thread.
class KernelScope {
 public:
  KernelScope(const Kernel& kernel, Index rows) : leave_(rows > 1 ? kernel.leave : nullptr) {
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

// sums[s] collects the pairs of planes whose weights multiply to 256^s.
void multiply_planes(const DigitCodec& codec, TileProduct tile, Index right_plane_step) {
  const Index ratio = codec.left_digit_bytes;
  const std::uint32_t* left = tile.left;
  const std::uint32_t* right = tile.right;
  tile.right_step = -ratio * right_plane_step;
  for (Index s = 0; s < codec.weights; ++s) {
    const Index first = std::max<Index>(0, s - codec.right_planes + ratio) >> (ratio - 1);
    tile.pairs = std::min(s >> (ratio - 1), codec.left_planes - 1) - first + 1;
    tile.left = left + first * tile.left_step;
    tile.right = right + (s - ratio * first) * right_plane_step;
    codec.kernel.multiply(tile);
    tile.sums += tile_area;
    tile.upcoming += 64 * tile.upcoming_lines;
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
  const auto rows = static_cast<double>(std::max<Index>(m, 4));
  const auto inner = static_cast<double>(round_up(k, kernel.lane_digits * kernel.lane_multiple));
  const auto cols = static_cast<double>(round_up(n, tile_size));
  const auto planes = static_cast<double>(right_planes);
  const double per_entry =
      inner * planes * static_cast<double>(left_planes) / kernel.speed + planes * (planes > 4 ? 2 : 0.6);
  return 1000 + rows * cols * per_entry + (rows + cols) * (static_cast<double>(k) * planes / 4 + 20);
}

DigitMultiplier::DigitMultiplier(const DigitCodec& codec, ConstView b)
    : codec_(codec), panels_(ceil_div(b.cols, tile_size)) {
  const Index blocks = std::max<Index>(1, ceil_div(b.rows, codec.depth));
  block_lanes_ = lanes_for(std::max<Index>(1, ceil_div(b.rows, blocks)));
  depth_ = block_lanes_ * codec.kernel.lane_digits;
  const Index bytes = 4 * blocks * panels_ * codec.right_planes * block_lanes_ * tile_size;
  packed_ = Buffer(bytes, Buffer::Fill::undefined);
  parallel_ranges(ceil_div(b.rows, codec.kernel.lane_digits), 1, static_cast<double>(bytes),
                  [&](Index first, Index count) { pack(b, first, count); });
}

Index DigitMultiplier::lanes_for(Index depth) const {
  return round_up(ceil_div(depth, codec_.kernel.lane_digits), codec_.kernel.lane_multiple);
}

std::uint32_t* DigitMultiplier::panel(Index block, Index number) const {
  return reinterpret_cast<std::uint32_t*>(packed_.data()) +
         (block * panels_ + number) * codec_.right_planes * block_lanes_ * tile_size;
}

// Lanes past the last row stay undefined: they only ever meet the zeros that pad the left factor.
void DigitMultiplier::pack(ConstView b, Index first_lane, Index lanes) const {
  const Index digits = codec_.kernel.lane_digits;
  const Index step = block_lanes_ * tile_size;
  const Index panel_step = codec_.right_planes * step;
  const Matrix edge(*b.field, digits, tile_size);
  for (Index lane = first_lane; lane < first_lane + lanes; ++lane) {
    const ConstView rows = b.row_range(lane * digits, std::min(digits, b.rows - lane * digits));
    std::uint32_t* planes = panel(lane / block_lanes_, 0) + lane % block_lanes_ * tile_size;
    const Index whole = rows.rows == digits ? b.cols / tile_size : 0;
    codec_.split_right(planes, step, panel_step, rows.col_range(0, whole * tile_size));
    for (Index number = whole; number < panels_; ++number) {
      const Index width = std::min(tile_size, b.cols - number * tile_size);
      copy(edge.block(0, 0, rows.rows, width), rows.col_range(number * tile_size, width));
      codec_.split_right(planes + number * panel_step, step, panel_step, edge);
    }
  }
}

void DigitMultiplier::multiply(View c, ConstView a, Update update) const {
  const int threads = threads_for(codec_.cycles(c.rows, a.cols, c.cols) * (c.rows < 4 ? 0.1 : 1));
  const Index row_bytes = 4 * codec_.left_planes * lanes_for(std::min(depth_, a.cols));
  const Index most_rows = std::max(tile_size, left_block_bytes / row_bytes / tile_size * tile_size);
  const Index row_blocks = ceil_div(c.rows, most_rows);
  const Index height = round_up(ceil_div(c.rows, row_blocks), tile_size);
  // Columns are cut too, if the threads would otherwise run out of tasks.
  const Index panels = ceil_div(c.cols, tile_size);
  const Index cuts = threads == 1 || row_blocks >= 8 * Index{threads} ? 1 : threads;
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
  const Index strips = ceil_div(a.rows, tile_size);
  const Index left_lanes = (a.rows == 1 ? 1 : strips * tile_size) * stride;
  const Buffer scratch(4 * (codec_.weights * tile_area + left_lanes), Buffer::Fill::undefined);
  auto* sums = reinterpret_cast<std::int32_t*>(scratch.data());
  auto* left = reinterpret_cast<std::uint32_t*>(sums + codec_.weights * tile_area);
  const Index plane_step = block_lanes_ * tile_size;
  const Index lines = ceil_div(codec_.right_planes * plane_step / line_lanes, strips * codec_.weights);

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
    for (Index j = 0; j < c.cols;) {
      // The host may use the tile registers, so they are given up before it is polled.
      if (j > 0 || block > 0) poll();
      const KernelScope scope(codec_.kernel, a.rows);
      for (const Index end = std::min(c.cols, j + 64 * tile_size); j < end; j += tile_size) {
        const std::uint32_t* right = panel(block, first_panel + j / tile_size);
        const auto* next = reinterpret_cast<const char*>(right + codec_.right_planes * plane_step);
        for (Index i = 0; i < a.rows; i += tile_size) {
          const Index rows = std::min(tile_size, a.rows - i);
          const char* upcoming = next + i / tile_size * codec_.weights * lines * 64;
          multiply_planes(codec_,
                          {sums, left + i * stride, right, rows, lanes, 0, stride, plane_lanes, 0, upcoming, lines},
                          plane_step);
          codec_.fold(c.block(i, j, rows, tile_size), std::min(tile_size, c.cols - j), sums, update);
        }
      }
    }
  }
}

}  // namespace sage_krylov
