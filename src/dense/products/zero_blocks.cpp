#include "dense/products/zero_blocks.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "dense/products/method.hpp"
#include "runtime/job.hpp"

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

// Each entry adds a multiple of a column of the left factor to a column of the result, so both are transposed.
class FewEntries final : public Multiplier {
 public:
  FewEntries(ConstView b, std::vector<Swap> positions)
      : positions_(std::move(positions)), negated_(*b.field, std::ssize(positions_), 1) {
    for (Index t = 0; t < negated_.rows; ++t)
      subtract(negated_.row(t), b.at(positions_[t].first, positions_[t].second));
  }

  void multiply(View c, ConstView a, Update update) const override {
    const Matrix left = transposed(a);
    const Matrix sums(*c.field, c.cols, c.rows);
    for (Index t = 0; t < negated_.rows; ++t) {
      if (t % 1024 == 0) poll();
      const auto [i, j] = positions_[t];
      if (i < left.rows && j < sums.rows) c.field->subtract_outer(sums.row(j), negated_.row(t), left.row(i));
    }
    update_with(c, transposed(sums), update);
  }

 private:
  std::vector<Swap> positions_;
  Matrix negated_;
};

}  // namespace

std::optional<std::vector<Swap>> few_entries(ConstView a, Index most) {
  std::vector<Swap> positions;
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = first_nonzero(a.row(i)); j < a.cols; j += 1 + first_nonzero(a.row(i).cols_from(j + 1))) {
      if (std::ssize(positions) > std::min(most, (i + 1) * a.cols / dense_cutoffs.few_entries_ratio))
        return std::nullopt;
      positions.emplace_back(i, j);
    }
  }
  return positions;
}

// The factor will meet single rows as well as blocks, and the comparison is made for a size between them.
std::unique_ptr<Multiplier> prepare_skipping_zeros(ConstView b) {
  const Field& field = *b.field;
  const Index rows = dense_cutoffs.few_entries_rows;
  if (b.rows == 0 || b.cols < dense_cutoffs.skipped_strip) return field.prepare(b);
  const double moved = field.matrix_bytes(static_cast<double>(b.rows + b.cols), static_cast<double>(rows));
  const double most =
      (field.prepared_cycles(rows, b.rows, b.cols) - costs::transposed_byte * moved) / field.product_cycles(1, 1, rows);
  std::optional<std::vector<Swap>> positions = few_entries(b, static_cast<Index>(most));
  return positions ? std::make_unique<FewEntries>(b, std::move(*positions)) : field.prepare(b);
}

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
