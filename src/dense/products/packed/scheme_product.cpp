#include "dense/products/packed/scheme_product.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"

namespace sage_krylov {
namespace {

template <class Byte>
BasicBlock<Byte> block_of(BasicView<Byte> a) {
  return {a.data, a.rows, a.cols, a.stride, a.bit};
}

// Rounds up to a multiple of a power of 2. The estimates are made for every product, so they avoid integer division.
double padded(Index count, Index step) { return static_cast<double>((count + step - 1) & -step); }

}  // namespace

double SchemeProduct::preparing_cycles(ProductShape shape) const {
  const double row = costs::packed_line + scheme_.costs.right * padded(shape.n, scheme_.blocking.panel_cols);
  return costs::packed_call + static_cast<double>(shape.k) * row;
}

double SchemeProduct::prepared_cycles(ProductShape shape) const {
  const costs::SchemeCosts& each = scheme_.costs;
  const Blocking& blocking = scheme_.blocking;
  const auto rows = static_cast<double>(shape.m);
  const auto step = static_cast<double>(blocking.depth_step);
  const double depth = static_cast<double>(shape.k) + (step - 1) / 2;
  const double blocks = std::max(1.0, depth / static_cast<double>(blocking.greatest_depth));
  const double carries = std::max(blocks, depth / (step * static_cast<double>(period_)));
  const double passes = std::max(1.0, rows / static_cast<double>(blocking.most_rows));
  const double terms = depth * std::min(rows * each.term + passes * each.pass, rows * each.few_rows);
  const double column = terms + rows * (carries * each.carry + blocks * each.fold);
  const double cols = padded(shape.n, blocking.panel_cols);
  const double line = costs::packed_line + (cols > static_cast<double>(shape.n) ? costs::packed_edge : 0);
  return costs::packed_call + cols * column + rows * (line + depth * each.left);
}

void SchemeProduct::pack_left(std::uint8_t* left, ConstView a) const { scheme_.pack_left(left, block_of(a), p_); }

void SchemeProduct::pack_right(const Panels& panels, Index first_row, ConstView rows) const {
  scheme_.pack_right(panels.data + first_row * scheme_.panel_row_bytes, panels.step, block_of(rows), p_);
}

void SchemeProduct::multiply_packed(View c, std::uint8_t* left, Index depth, const Panels& panels,
                                    Update update) const {
  scheme_.multiply({block_of(c), left, depth, panels.data, panels.step, update != Update::assign,
                    update == Update::subtract ? -1 : 1, p_, period_});
}

}  // namespace sage_krylov
