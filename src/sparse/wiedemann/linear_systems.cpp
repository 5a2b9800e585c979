#include "sparse/wiedemann/linear_systems.hpp"

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/image_run.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

// The second run adds uniform vectors of the image. If they leave the dimension as it was, then the Krylov space of the
// first run holds them all, which is very unlikely unless it is the whole image. The result never exceeds the rank,
// of which `bound` is a known lower bound.
Index probable_rank(const SparseMatrix& a, Index bound) {
  const Field& field = a.field();
  const Index tests = convincing_count(field);
  // A large kernel usually has so much structure that a mere shuffle fails.
  for (Index level = 1;; ++level) {
    const Attempt attempt = usual_attempt(a, level, tests);
    const Index dimension = ImageRun(a, attempt).dimension();
    if (dimension == std::min(a.rows(), a.cols())) return dimension;
    if (dimension < bound) continue;
    const ImageRun wider(a, images_of(a, unforeseeable_vectors(a, tests, level)), attempt);
    if (wider.dimension() == dimension && wider.is_exact()) return dimension;
    bound = wider.dimension();
  }
}

// Collects independent vectors of the kernel, until there are `count` or they meet a lower bound on the rank.
class KernelSearch {
 public:
  KernelSearch(const SparseMatrix& a, Index count, bool only_counts)
      : a_(a),
        count_(count),
        only_counts_(only_counts),
        echelon_(a.field(), a.cols()),
        vectors_(a.field(), 0, a.cols()) {}

  // Returns false if it gives up.
  bool run(const SparseOptions& options, bool has_patience) {
    const Phase phase(only_counts_ ? "sparse rank" : "sparse kernel");
    Attempt attempt = attempt_for(std::min(count_, a_.cols() - a_.rows()), 0);
    if (!has_patience && std::min(count_, a_.cols() - a_.rows()) > widest()) return false;
    try_once(attempt, false);
    if (missing() > widest()) {
      if (!has_patience) return false;
      if (rank_bound_ < a_.rows()) rank_bound_ = probable_rank(a_, rank_bound_);
      if (only_counts_ && !options.proof) return true;
      const auto rounds = static_cast<double>(ceil_div(missing(), widest()));
      if (prefers_dense(a_, costs::dense_elimination, rounds * wiedemann_cycles(a_, widest()), options)) return false;
      const double bytes = a_.field().matrix_bytes(static_cast<double>(missing()), static_cast<double>(a_.cols()));
      const double work = generator_bytes(a_.field(), rank_bound_, widest());
      only_counts_ ? require_memory_for_proof(bytes + work) : require_memory(4 * bytes + work);
      if (echelon_.rank() == 0) echelon_ = Echelon(a_.field(), a_.cols(), missing() + widest());
    }
    // Few new vectors mean that the preconditioner is too weak, either for the vectors or for the bound.
    for (Index round = 1; missing() > 0; ++round) {
      attempt =
          2 * fresh_ < attempt.width ? usual_attempt(a_, attempt.level + 1) : attempt_for(missing(), attempt.level);
      attempt.round = round;
      const auto total = static_cast<double>(echelon_.rank() + missing());
      const Stage stage(static_cast<double>(echelon_.rank()) / total,
                        std::min(1.0, static_cast<double>(echelon_.rank() + attempt.width) / total));
      try_once(attempt, true);
    }
    return true;
  }

  [[nodiscard]] Index rank_bound() const { return rank_bound_; }
  [[nodiscard]] Matrix vectors() const { return Matrix(vectors_.row_range(0, std::min(count_, vectors_.rows))); }

 private:
  [[nodiscard]] Index missing() const { return std::min(count_, a_.cols() - rank_bound_) - echelon_.rank(); }
  [[nodiscard]] Index widest() const { return sparse_cutoffs.widening * usual_attempt(a_).width; }

  [[nodiscard]] Attempt attempt_for(Index vectors, Index level) const {
    const Index width =
        std::max(usual_attempt(a_, level).width, std::min(vectors + spare_vectors(a_.field()), widest()));
    return {padded_width(a_.field(), width), level};
  }

  void try_once(const Attempt& attempt, bool takes_many) {
    const ImageRun run(a_, attempt);
    rank_bound_ = std::max(rank_bound_, run.dimension());
    fresh_ = attempt.width;
    if (missing() <= 0 || (missing() > attempt.width && !takes_many)) return;
    const Matrix found = run.kernel_vectors(padded_width(a_.field(), missing() + spare_vectors(a_.field())));
    const Indices kept = echelon_.insert(found).kept;
    if (!only_counts_) vectors_ = stacked(vectors_, gather_rows(found, kept));
    fresh_ = std::ssize(kept);
  }

  const SparseMatrix& a_;
  Index count_;
  bool only_counts_;
  Index rank_bound_ = 0;
  Index fresh_ = 0;  // the number of vectors that the last attempt added
  Echelon echelon_;
  Matrix vectors_;
};

std::optional<Matrix> solve_batch(const SparseMatrix& a, ConstView y) {
  for (Index level = 0;; ++level) {
    if (auto x = ImageRun(a, y, usual_attempt(a, level, y.rows)).solutions()) return x;
    // A row u with u A = 0 and u y != 0 proves that there is no solution.
    const Matrix u = ImageRun(transposed(a), usual_attempt(a, level))
                         .kernel_vectors(padded_width(a.field(), spare_vectors(a.field())));
    if (!is_zero(product(u, transposed(y)))) return std::nullopt;
  }
}

}  // namespace

// The kernel on the smaller side has fewer vectors.
std::optional<Index> wiedemann_rank(const SparseMatrix& a, const SparseOptions& options, bool has_patience) {
  if (a.rows() < a.cols()) return wiedemann_rank(transposed(a), options, has_patience);
  KernelSearch search(a, a.cols(), true);
  return search.run(options, has_patience) ? std::optional(search.rank_bound()) : std::nullopt;
}

std::optional<Matrix> wiedemann_kernel(const SparseMatrix& a, Index count, const SparseOptions& options,
                                       bool has_patience) {
  KernelSearch search(a, count, false);
  return search.run(options, has_patience) ? std::optional(search.vectors()) : std::nullopt;
}

Matrix wiedemann_determinant(const SparseMatrix& a) {
  for (Index level = 0;; ++level) {
    const ImageRun run(a, usual_attempt(a, level));
    if (run.dimension() == a.rows()) return run.determinant();
    if (!is_zero(run.kernel_vectors(padded_width(a.field(), spare_vectors(a.field()))))) return {a.field(), 1, 1};
  }
}

std::optional<Matrix> wiedemann_solve(const SparseMatrix& a, ConstView y) {
  const Index batch = sparse_cutoffs.widening * usual_attempt(a).width;
  Matrix x = Matrix::undefined(a.field(), y.rows, a.cols());
  for (Index first = 0; first < y.rows; first += batch) {
    const Index count = std::min(batch, y.rows - first);
    const std::optional<Matrix> found = solve_batch(a, y.row_range(first, count));
    if (!found) return std::nullopt;
    copy(x.row_range(first, count), *found);
  }
  return x;
}

}  // namespace sage_krylov
