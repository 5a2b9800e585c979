#include "sparse/systems.hpp"

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "long_run/long_run.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/structure/blocks.hpp"
#include "sparse/structure/elimination.hpp"
#include "sparse/structure/permutations.hpp"
#include "sparse/wiedemann/linear_systems.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

bool goes_dense(const SparseMatrix& a, const SparseOptions& options) {
  return prefers_dense(a, costs::dense_elimination, options);
}

// A large kernel makes block Wiedemann so slow that a much greater effort of elimination comes first.
Index usual_effort(const SparseOptions& options) { return options.algorithm == SparseAlgorithm::wiedemann ? 0 : 1; }
Index rank_with(const SparseMatrix& a, const SparseOptions& options, Index effort);
Matrix kernel_with(const SparseMatrix& a, Index count, const SparseOptions& options, Index effort);

Index block_rank(const SparseMatrix& a, const SparseOptions& options, Index effort) {
  if (!goes_dense(a, options)) {
    if (const std::optional<Index> found = wiedemann_rank(a, options, effort != 1)) return *found;
    if (effort == 1) return rank_with(a, options, sparse_cutoffs.great_effort);
  }
  return std::ssize(row_rank_profile(to_dense(a)));
}

Matrix block_determinant(const SparseMatrix& a, const SparseOptions& options) {
  return goes_dense(a, options) ? determinant(to_dense(a)) : wiedemann_determinant(a);
}

Matrix block_kernel(const SparseMatrix& a, Index count, const SparseOptions& options, Index effort) {
  if (!goes_dense(a, options)) {
    if (std::optional<Matrix> found = wiedemann_kernel(a, count, options, effort != 1)) return std::move(*found);
    if (effort == 1) return kernel_with(a, count, options, sparse_cutoffs.great_effort);
  }
  // Of a wide matrix, the first columns have enough relations.
  const Index cols = std::min(a.cols(), a.rows() + count);
  const Matrix found = left_kernel(to_dense(transposed(a)).row_range(0, cols));
  Matrix vectors(a.field(), std::min(count, found.rows), a.cols());
  copy(vectors.col_range(0, cols), found.row_range(0, vectors.rows));
  return vectors;
}

std::optional<Matrix> block_solve(const SparseMatrix& a, ConstView y, const SparseOptions& options) {
  const bool is_dense = y.rows > 1 && prefers_dense(a, costs::dense_elimination, wiedemann_cycles(a, y.rows), options);
  return is_dense || goes_dense(a, options) ? solve_left(to_dense(transposed(a)), y) : wiedemann_solve(a, y);
}

bool is_dense_as_a_whole(const SparseMatrix& a, const SparseOptions& options) {
  return options.algorithm == SparseAlgorithm::dense ||
         (options.algorithm == SparseAlgorithm::fastest && std::max(a.rows(), a.cols()) <= sparse_cutoffs.dense_size);
}

// Each public function eliminates what is cheap, and passes the independent blocks of the rest to those above.
class Reduced : public Elimination {
 public:
  Reduced(const SparseMatrix& a, Index effort) : Elimination(a, effort) {
    poll();
    std::vector<bool> is_used(a.cols());
    for (const Position j : rest().storage().columns) is_used[j] = true;
    poll();
    for (Index j = 0; j < a.cols(); ++j) {
      if (is_used[j]) cols_.push_back(j);
    }
    for (Index i = 0; i < a.rows(); ++i) {
      if (rest().length(i) > 0) rows_.push_back(i);
    }
  }

  // Visits the independent blocks that are not zero, as for_each_block does.
  template <class Visit>
  bool for_each_block(const Visit& visit) const {
    Indices numbers(rest().cols(), -1);
    for (Index j = 0; j < std::ssize(cols_); ++j) numbers[cols_[j]] = j;
    const bool is_full = std::ssize(rows_) == rest().rows() && std::ssize(cols_) == rest().cols();
    return sage_krylov::for_each_block(is_full ? rest() : submatrix(rest(), rows_, numbers, std::ssize(cols_)),
                                       Split::independent, [&](const SparseMatrix& block, IndexSpan i, IndexSpan j) {
                                         return visit(block, pick(rows_, i), pick(cols_, j));
                                       });
  }

  // The rows and the columns that belong neither to a pivot nor to a block.
  [[nodiscard]] Indices zero_rows() const { return others(rows_, &Pivot::row, rest().rows()); }
  [[nodiscard]] Indices free_cols() const { return others(cols_, &Pivot::col, rest().cols()); }

 private:
  [[nodiscard]] Indices others(Indices used, Index Pivot::*place, Index count) const {
    for (const Pivot& pivot : pivots()) used.push_back(pivot.*place);
    return other_positions(used, count);
  }

  Indices rows_, cols_;
};

Index rank_with(const SparseMatrix& a, const SparseOptions& options, Index effort) {
  const Reduced reduced(a, effort);
  Index total = std::ssize(reduced.pivots());
  reduced.for_each_block([&](const SparseMatrix& block, IndexSpan /*rows*/, IndexSpan /*cols*/) {
    total += block_rank(block, options, effort);
    return true;
  });
  return total;
}

Matrix kernel_with(const SparseMatrix& a, Index count, const SparseOptions& options, Index effort) {
  const Reduced reduced(a, effort);
  Indices free = reduced.free_cols();
  free.resize(std::min(count, std::ssize(free)));
  Index total = std::ssize(free);
  std::vector<std::pair<Indices, Matrix>> parts;
  reduced.for_each_block([&](const SparseMatrix& block, IndexSpan /*rows*/, Indices cols) {
    if (total == count) return false;
    total += parts.emplace_back(std::move(cols), block_kernel(block, count - total, options, effort)).second.rows;
    return true;
  });
  require_memory(2 * a.field().matrix_bytes(static_cast<double>(a.cols()), static_cast<double>(total)));
  const Matrix x(a.field(), a.cols(), total);
  Index next = 0;
  for (const Index j : free) set_entry(x, j, next++, 1);
  for (const auto& [cols, vectors] : parts) {
    scatter_rows(x.col_range(next, vectors.rows), transposed(vectors), cols);
    next += vectors.rows;
  }
  parts.clear();
  reduced.complete(x, {});
  return transposed(x);
}

}  // namespace

Index rank(const SparseMatrix& a, const SparseOptions& options) {
  LongRun::set_purpose("rank");
  return is_dense_as_a_whole(a, options) ? block_rank(a, options, 0) : rank_with(a, options, usual_effort(options));
}

Matrix determinant(const SparseMatrix& a, const SparseOptions& options) {
  LongRun::set_purpose("determinant");
  require_square(a);
  if (is_dense_as_a_whole(a, options)) return block_determinant(a, options);
  const Field& field = a.field();
  const Reduced reduced(a, usual_effort(options));
  Matrix value = Matrix::identity(field, 1);
  Indices partners(a.rows());  // the column that comes to lie on the diagonal in each row
  for (const Elimination::Pivot& pivot : reduced.pivots()) {
    field.scale(value, pivot.values.at(0, 0));
    partners[pivot.row] = pivot.col;
  }
  const auto multiply_by = [&](const SparseMatrix& block, IndexSpan rows, IndexSpan cols) {
    if (rows.size() != cols.size()) return false;
    for (std::size_t t = 0; t < rows.size(); ++t) partners[rows[t]] = cols[t];
    field.scale(value, block_determinant(block, options));
    return !is_zero(value);
  };
  if (!reduced.zero_rows().empty() || !reduced.free_cols().empty() || !reduced.for_each_block(multiply_by))
    return {field, 1, 1};
  return is_odd(std::move(partners)) ? negated(value) : std::move(value);
}

Matrix right_kernel(const SparseMatrix& a, Index count, const SparseOptions& options) {
  LongRun::set_purpose("kernel");
  if (count < 0) throw std::invalid_argument("the number of vectors must not be negative");
  count = std::min(count, a.cols());
  return is_dense_as_a_whole(a, options) ? block_kernel(a, count, options, 0)
                                         : kernel_with(a, count, options, usual_effort(options));
}

std::optional<Matrix> solve_right(const SparseMatrix& a, ConstView y, const SparseOptions& options) {
  LongRun::set_purpose("solution");
  require_length(a, y, a.rows());
  if (y.rows == 0) return Matrix(a.field(), 0, a.cols());
  if (is_dense_as_a_whole(a, options)) return block_solve(a, y, options);
  const Reduced reduced(a, usual_effort(options));
  const Matrix sides = transposed(y);
  reduced.reduce(sides);
  const Matrix x(a.field(), a.cols(), y.rows);
  const auto solve = [&](const SparseMatrix& block, IndexSpan rows, IndexSpan cols) {
    const Matrix own = transposed(gather_rows(sides, rows));
    if (is_zero(own)) return true;
    const std::optional<Matrix> found = block_solve(block, own, options);
    if (found) scatter_rows(x, transposed(*found), cols);
    return found.has_value();
  };
  if (!is_zero(gather_rows(sides, reduced.zero_rows())) || !reduced.for_each_block(solve)) return std::nullopt;
  reduced.complete(x, sides);
  return transposed(x);
}

}  // namespace sage_krylov
