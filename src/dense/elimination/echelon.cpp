#include "dense/echelon.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/elimination/steps.hpp"
#include "dense/elimination/triangular.hpp"
#include "dense/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Moves the rows from `middle` on in front of the others.
void rotate_rows(View rows, std::span<Index> order, Index middle) {
  if (middle == 0 || middle == rows.rows) return;
  copy(rows, stacked(rows.rows_from(middle), rows.row_range(0, middle)));
  std::rotate(order.begin(), order.begin() + middle, order.end());
}

}  // namespace

Echelon Echelon::of_invertible(ConstView a) {
  require_square(a);
  Echelon echelon(*a.field, a.cols);
  echelon.insert(a);
  if (echelon.rank() < a.rows) {
    throw SingularMatrix("the matrix is singular: it has size " + std::to_string(a.rows) + " and rank " +
                         std::to_string(echelon.rank()));
  }
  return echelon;
}

Echelon::Outcome Echelon::insert(ConstView rows) {
  if (rank_ + rows.rows > lu_.rows) {
    Matrix larger = Matrix::undefined(*lu_.field, std::max(rank_ + rows.rows, std::min(2 * rank_, lu_.cols)), lu_.cols);
    copy(larger.row_range(0, rank_), lu_.row_range(0, rank_));
    lu_ = std::move(larger);
  }
  const View old = lu_.row_range(0, rank_);
  const View batch = lu_.row_range(rank_, rows.rows);
  copy(batch, rows);
  swap_cols(batch, swaps_);
  eliminate_by_block(batch, old, 0, inverses_);

  Indices order = index_range(0, rows.rows);
  const Index known_swaps = std::ssize(swaps_);
  const Index gained = eliminate(batch, rank_, order);
  swap_cols(old, swaps_from(known_swaps));
  rank_ += gained;
  return {Indices(order.begin(), order.begin() + gained), Indices(order.begin() + gained, order.end()),
          batch.block(gained, 0, rows.rows - gained, rank_)};
}

void Echelon::truncate(Index rank) {
  rank_ = rank;
  inverses_.resize(std::min(std::ssize(inverses_), rank / field().tuning().triangular_size));
}

// Factors the columns from `first_col` on, moves the kept rows to the top and returns their number.
Index Echelon::eliminate(View rows, Index first_col, std::span<Index> order) {
  if (is_zero(rows.cols_from(first_col))) return 0;
  const Index base = rows.field->tuning().elimination_rows;
  if (rows.rows <= base) return eliminate_small(rows, first_col, order);

  const Index half = round_up(ceil_div(rows.rows, 2), base);
  const View top = rows.row_range(0, half);
  const View bottom = rows.rows_from(half);
  const Index before_top = std::ssize(swaps_);
  const Index top_rank = eliminate(top, first_col, order.first(half));
  swap_cols(bottom, swaps_from(before_top));
  eliminate_by_block(bottom, top.row_range(0, top_rank), first_col, inverses_);

  const Index before_bottom = std::ssize(swaps_);
  const Index bottom_rank = eliminate(bottom, first_col + top_rank, order.subspan(half));
  swap_cols(top.row_range(0, top_rank), swaps_from(before_bottom));  // the dependent rows are zero there
  const Index moved = half - top_rank + bottom_rank;
  rotate_rows(rows.row_range(top_rank, moved), order.subspan(top_rank, moved), half - top_rank);
  return top_rank + bottom_rank;
}

Index Echelon::eliminate_small(View rows, Index first_col, std::span<Index> order) {
  poll();
  if (eliminate_in_window(rows, first_col, swaps_)) return rows.rows;
  const Matrix spare = Matrix::undefined(*rows.field, 1, 1);
  Indices kept;
  Indices dependent;
  for (Index i = 0; i < rows.rows; ++i)
    (eliminate_by_row(rows, i, first_col + std::ssize(kept), swaps_, spare) ? kept : dependent).push_back(i);
  const Index rank = std::ssize(kept);
  if (rank > 0 && kept.back() >= rank) {
    kept.insert(kept.end(), dependent.begin(), dependent.end());
    copy(rows, gather_rows(rows, kept));
    std::ranges::copy(pick(order, kept), order.begin());
  }
  return rank;
}

Indices Echelon::column_order() const {
  Indices order = index_range(0, lu_.cols);
  for (const auto& [i, j] : swaps_) std::swap(order[i], order[j]);
  return order;
}

Indices Echelon::free_cols() const {
  Indices order = column_order();
  order.erase(order.begin(), order.begin() + rank_);
  std::ranges::sort(order);
  return order;
}

Matrix Echelon::combinations(ConstView relations) const {
  const Index used = std::min(rank_, relations.cols);
  Matrix result(*lu_.field, relations.rows, rank_);
  copy(result.col_range(0, used), relations.col_range(0, used));
  divide(result.col_range(0, used), lu_.block(0, 0, used, used), Triangle::lower, Side::right);
  return result;
}

Matrix Echelon::divide_right(ConstView x) const {
  Matrix result(x);
  swap_cols(result, swaps_);
  divide(result, triangles(), Triangle::unit_upper, Side::right);
  divide(result, triangles(), Triangle::lower, Side::right);
  return result;
}

Matrix Echelon::divide_left(ConstView x) const {
  Matrix result(x);
  divide_left_in_place(result);
  return result;
}

void Echelon::divide_left_in_place(View x) const {
  divide(x, triangles(), Triangle::lower, Side::left);
  divide(x, triangles(), Triangle::unit_upper, Side::left);
  if (!swaps_.empty()) permute_rows(x, increasing_order(column_order()));
}

Matrix Echelon::determinant() const {
  Matrix result = Matrix::identity(field(), 1);
  for (Index i = 0; i < rank_; ++i) field().scale(result, lu_.at(i, i));
  return swaps_.size() % 2 == 0 ? std::move(result) : negated(result);
}

Matrix determinant(ConstView a) {
  require_square(a);
  Echelon echelon(*a.field, a.cols);
  echelon.insert(a);
  return echelon.rank() < a.rows ? Matrix(*a.field, 1, 1) : echelon.determinant();
}

// A column of the form holds the coefficients that express the same column of `a` in the columns of the pivots.
ReducedEchelonForm reduced_echelon_form(ConstView a) {
  Echelon echelon(*a.field, a.rows);
  Echelon::Outcome outcome = echelon.insert(transposed(a));
  const Matrix columns(*a.field, a.cols, a.rows);
  scatter_rows(columns.col_range(0, echelon.rank()), echelon.combinations(outcome.relations), outcome.dependent);
  for (Index i = 0; i < echelon.rank(); ++i) set_entry(columns, outcome.kept[i], i, 1);
  return {transposed(columns), std::move(outcome.kept)};
}

Indices row_rank_profile(ConstView a) {
  // The rows are taken in batches, so that no more of them are read once the rank is full.
  const Index batch = a.cols + dense_cutoffs.batch_rows;
  Echelon echelon(*a.field, a.cols);
  Indices profile;
  for (Index first = 0; first < a.rows && echelon.rank() < a.cols; first += batch) {
    for (const Index i : echelon.insert(a.row_range(first, std::min(batch, a.rows - first))).kept)
      profile.push_back(first + i);
  }
  return profile;
}

bool has_independent_rows(ConstView a) { return a.rows <= a.cols && std::ssize(row_rank_profile(a)) == a.rows; }

Matrix left_kernel(ConstView a) {
  Echelon echelon(*a.field, a.cols);
  const Echelon::Outcome outcome = echelon.insert(a);
  Matrix kernel(*a.field, std::ssize(outcome.dependent), a.rows);
  scatter_cols(kernel, negated(echelon.combinations(outcome.relations)), outcome.kept);
  for (Index i = 0; i < kernel.rows; ++i) set_entry(kernel, i, outcome.dependent[i], 1);
  return kernel;
}

std::optional<Matrix> solve_left(ConstView a, ConstView b) {
  if (a.cols != b.cols) throw std::invalid_argument("both sides of the system must have the same number of columns");
  Echelon echelon(*a.field, a.cols, a.rows + b.rows);
  const Indices profile = echelon.insert(a).kept;
  const Echelon::Outcome outcome = echelon.insert(b);
  if (!outcome.kept.empty()) return std::nullopt;
  Matrix x(*a.field, b.rows, a.rows);
  scatter_cols(x, echelon.combinations(outcome.relations), profile);
  return x;
}

Matrix inverse(ConstView a) {
  const Echelon echelon = Echelon::of_invertible(a);
  Matrix result = Matrix::identity(*a.field, a.rows);
  echelon.divide_left_in_place(result);
  return result;
}

}  // namespace sage_krylov
