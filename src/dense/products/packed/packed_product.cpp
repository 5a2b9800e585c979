#include "dense/products/packed/packed_product.hpp"

#include "runtime/rounding.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// The right factor is packed in strips of about this many rows, which the cache can follow side by side.
constexpr Index strip_rows = 32;
// An interrupt is looked for after each part of the result that has this many columns.
constexpr Index polled_cols = 1024;

}  // namespace

class PackedProduct::Factor final : public Multiplier {
 public:
  Factor(const PackedProduct& method, ConstView b);
  void multiply(View c, ConstView a, Update update) const override;

 private:
  [[nodiscard]] Panels panels(Index block, Index first_col) const {
    return {packed_.data() + (block * panel_count_ + first_col / blocking_.panel_cols) * panel_step_, panel_step_,
            depth_};
  }
  void multiply_part(View c, ConstView a, Index first_col, Update update) const;

  const PackedProduct& method_;
  const Blocking& blocking_;
  Index panel_count_;
  Index depth_;
  Index panel_step_;
  Buffer packed_;
};

PackedProduct::Factor::Factor(const PackedProduct& method, ConstView b)
    : method_(method), blocking_(method.blocking_), panel_count_(ceil_div(b.cols, blocking_.panel_cols)) {
  depth_ = round_up(ceil_div(b.rows, ceil_div(b.rows, blocking_.greatest_depth)), blocking_.depth_step);
  panel_step_ = depth_ * method.panel_row_bytes_;
  packed_ = Buffer(ceil_div(b.rows, depth_) * panel_count_ * panel_step_, Buffer::Fill::undefined);
  const Index strip = round_up(strip_rows, blocking_.depth_step);
  const double cycles = method.preparing_cycles({0, b.rows, b.cols});
  parallel_ranges(b.rows, strip, cycles, [&](Index first, Index count) {
    for (Index i = first, rows = 0; i < first + count; i += rows) {
      rows = std::min({strip, first + count - i, depth_ - i % depth_});
      method.pack_right(panels(i / depth_, 0), i % depth_, b.row_range(i, rows));
    }
  });
}

void PackedProduct::Factor::multiply(View c, ConstView a, Update update) const {
  const int threads = threads_for(method_.shared_cycles({c.rows, a.cols, c.cols}));
  const Index tile = blocking_.tile_rows;
  if (threads == 1 && c.rows <= tile) return multiply_part(c, a, 0, update);
  const Index depth = std::min(depth_, a.cols);
  const Index row_bytes = (method_.left_bytes(128 * tile, depth) - method_.left_bytes(64 * tile, depth)) / (64 * tile);
  const Index most_rows = std::max(tile, std::min(blocking_.most_rows, blocking_.left_bytes / row_bytes) / tile * tile);
  // The work is cut into tasks by rows or by columns. If it is cut by rows, each task reads all of the right factor. If
  // it is cut by columns, each task packs all of the left factor. Two threads must never write to one word, so a matrix
  // of bits that starts inside a word is cut by rows.
  const Index needed_blocks = ceil_div(c.rows, most_rows);
  const bool cut_rows =
      c.rows >= blocking_.thread_rows * threads || c.rows > c.cols || c.bit != 0 || c.cols <= blocking_.panel_cols;
  const Index row_blocks = cut_rows ? round_up(needed_blocks, threads) : needed_blocks;
  const Index height = round_up(ceil_div(c.rows, row_blocks), tile);
  const Index width = round_up(ceil_div(c.cols, cut_rows ? 1 : threads), blocking_.panel_cols);
  const Index col_blocks = ceil_div(c.cols, width);

  const auto task = [&](Index number) {
    const Index i = number / col_blocks * height;
    const Index j = number % col_blocks * width;
    const Index rows = std::min(height, c.rows - i);
    multiply_part(c.block(i, j, rows, std::min(width, c.cols - j)), a.row_range(i, rows), j, update);
  };
  parallel_for(ceil_div(c.rows, height) * col_blocks, threads, std::cref(task));
}

// Computes the part c of the result, which starts at that column, on one thread.
void PackedProduct::Factor::multiply_part(View c, ConstView a, Index first_col, Update update) const {
  const NearestRounding rounding;
  const Buffer left(method_.left_bytes(a.rows, std::min(depth_, a.cols)), Buffer::Fill::undefined);
  for (Index block = 0; block * depth_ < a.cols; ++block) {
    const Index depth = std::min(depth_, a.cols - block * depth_);
    method_.pack_left(left.data(), a.col_range(block * depth_, depth));
    if (block > 0 && update == Update::assign) update = Update::add;
    for (Index j = 0; j < c.cols; j += polled_cols) {
      if (j > 0 || block > 0) poll();
      const View part = c.col_range(j, std::min(polled_cols, c.cols - j));
      method_.multiply_packed(part, left.data(), depth, panels(block, first_col + j), update);
    }
  }
}

void PackedProduct::multiply(View c, ConstView a, ConstView b, Update update) const {
  Factor(*this, b).multiply(c, a, update);
}

std::unique_ptr<Multiplier> PackedProduct::prepare(ConstView b) const { return std::make_unique<Factor>(*this, b); }

}  // namespace sage_krylov
