#include "dense/products/zero_blocks.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov {
namespace {

// Bits are multiplied so fast that looking at narrow strips of them would take longer than it saves.
Index strip_of(const Field& field) { return dense_cutoffs.skipped_strip * (field.is_binary() ? 4 : 1); }

// The first row and the number of the rows that are needed. It is all of them unless a third can be left out.
std::pair<Index, Index> needed_rows(ConstView strip) {
  Index first = 0;
  Index end = strip.rows;
  while (end > 0 && is_zero(strip.row(end - 1))) --end;
  while (first < end && is_zero(strip.row(first))) ++first;
  return 3 * (end - first) > 2 * strip.rows ? std::pair(Index{0}, strip.rows) : std::pair(first, end - first);
}

}  // namespace

void multiply_skipping_zeros(View c, ConstView a, ConstView b, Update update) {
  const Index width = strip_of(*b.field);
  if (std::min({a.rows, b.rows, b.cols}) < dense_cutoffs.skipped_strip) return multiply(c, a, b, update);
  const auto rows_at = [&](Index j) { return needed_rows(b.col_range(j, std::min(width, b.cols - j))); };
  // Neighbouring strips that need the same rows are multiplied together.
  auto next = rows_at(0);
  for (Index j = 0, end = 0; j < b.cols; j = end) {
    const auto rows = next;
    do end = std::min(end + width, b.cols);
    while (end < b.cols && (next = rows_at(end)) == rows);
    multiply(c.col_range(j, end - j), a.col_range(rows.first, rows.second),
             b.block(rows.first, j, rows.second, end - j), update);
  }
}

double needed_share(ConstView b) {
  Index needed = 0;
  for (Index j = 0; j < b.cols; j += strip_of(*b.field)) {
    const ConstView strip = b.col_range(j, std::min(strip_of(*b.field), b.cols - j));
    needed += needed_rows(strip).second * strip.cols;
  }
  return static_cast<double>(needed) / static_cast<double>(b.rows * b.cols);
}

}  // namespace sage_krylov
