#include "sparse/wiedemann/generator.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "dense/entries.hpp"
#include "polymat/approximant_basis.hpp"
#include "polymat/product_slice.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"

namespace sage_krylov {
namespace {

// The cost of the basis grows quickly with the number of projections, so more of them pay only if a step is slow. A few
// more than there are vectors are needed if an eigenvalue repeats, which the first attempt hopes is not so.
Index projections_for(const Field& field, Index width, Index level, bool has_slow_steps) {
  return std::max((has_slow_steps ? 2 : 1) * width + level * spare_vectors(field), 2 * spare_vectors(field));
}

Index terms_for(Index dimension, Index width, Index projections) {
  return ceil_div(dimension, width) + ceil_div(dimension, projections) + 5;
}

class Sequence {
 public:
  Sequence(BlackBox& b, ConstView w, const SparseMatrix& projection)
      : b_(b),
        projection_(projection),
        width_(w.cols),
        block_(*w.field, w.rows, padded_width(*w.field, w.cols)),
        terms_(*w.field, 0, projection.rows()) {
    copy(block_.col_range(0, width_), w);
  }

  void extend_to(Index count) {
    const Index known = terms_.rows / width_;
    Matrix longer = Matrix::undefined(*terms_.field, count * width_, terms_.cols);
    copy(longer.row_range(0, terms_.rows), terms_);
    terms_ = std::move(longer);
    const Matrix term = Matrix::undefined(*terms_.field, terms_.cols, block_.cols);
    for (Index t = known; t < count; ++t) {
      if (t > 0) b_.apply(block_);
      projection_.multiply(term, block_);
      transpose(terms_.row_range(t * width_, width_), term.col_range(0, width_));
      report_progress(t + 1 - known, count - known);
    }
  }

  // The polynomial whose coefficients are the transposed terms, with the first at the top, stacked on an identity.
  [[nodiscard]] PolyMatrix system() const {
    const Index count = terms_.rows / width_;
    Indices lengths(width_, count);
    lengths.resize(width_ + terms_.cols, 1);
    Matrix rows = Matrix::undefined(*terms_.field, terms_.rows + terms_.cols, terms_.cols);
    for (Index j = 0; j < width_; ++j)
      copy(rows.row_range(j * count, count), terms_.every(terms_.rows - width_ + j, -width_, count));
    copy(rows.rows_from(terms_.rows), Matrix::identity(*terms_.field, terms_.cols));
    return {std::move(rows), lengths};
  }

 private:
  BlackBox& b_;
  SparseProduct projection_;
  Index width_;
  Matrix block_, terms_;
};

// A recurrence f times the reversed terms leaves a remainder of lower degree than f, modulo x^count. So it extends to
// an approximant whose pivot lies in the first b columns. The basis has the least pivots that approximants can have,
// and every relation is a recurrence. That makes the sum of the first b degrees a lower bound on the dimension.
//
// The other rows gain in degree with each further term. Once they have all overtaken the first b, no approximant of a
// low degree involves them. Unless the dimension is known to be reached, a lead of one is not trusted, being too likely.
std::optional<Generator> generator_of(const Sequence& sequence, Index width, Index count, Index bound) {
  const PolyMatrix system = sequence.system();
  const MinimalBasis found = approximant_basis(system, count, Indices(system.rows(), 0));
  const IndexSpan own = IndexSpan(found.degrees).first(width);
  const Index lead = std::ranges::min(IndexSpan(found.degrees).subspan(width)) - largest(own);
  if (lead < (sum(own) == bound ? 1 : 2)) return std::nullopt;
  return Generator{select_rows(col_range(found.basis, 0, width), index_range(0, width)), sum(own)};
}

}  // namespace

// The Krylov space may be far smaller than its bound, so short sequences are tried first. A longer one than expected is
// needed if some vectors have short chains.
Generator find_generator(BlackBox& b, ConstView w, Index bound, const Attempt& attempt,
                                        Index most_terms) {
  const Field& field = *w.field;
  const Index projections = projections_for(field, w.cols, attempt.level, b.entries() >= sparse_cutoffs.slow_step * bound);
  const Index expected = std::min(most_terms, terms_for(bound, w.cols, projections));
  const double sequence_cycles = static_cast<double>(expected) * b.cycles(w.cols);
  const double share = sequence_cycles / (sequence_cycles + generator_cycles(field, bound, w.cols));
  const auto share_at = [&](Index count) {
    return share * std::min(1.0, static_cast<double>(count) / static_cast<double>(expected));
  };
  Sequence sequence(b, w, transposed(attempt.sketch(field, w.rows, projections, 1)));
  Index count = expected;
  while (count >= 16 * 8) count /= 16;
  for (Index known = 0;;) {
    {
      const Stage stage(share_at(known), share_at(count));
      sequence.extend_to(known = count);
    }
    const Stage stage(share_at(count), count == expected ? 1 : share_at(count));
    if (auto generator = generator_of(sequence, w.cols, count, bound)) return std::move(*generator);
    if (count >= most_terms) return {};
    count = count >= expected ? std::min(most_terms, count + count / 3 + 4) : 32 * count > expected ? expected : 16 * count;
  }
}

double generator_cycles(const Field& field, Index dimension, Index width) {
  const Index size = width + projections_for(field, width, 0, false);
  const Index terms = terms_for(dimension, width, size - width);
  const Index half = terms * (size - width) / size / 2 + 1;
  return costs::generator_step * static_cast<double>(terms) +
         costs::generator_level * std::log2(static_cast<double>(half + 1)) *
             slice_cycles({field, size, size, size, half, half, 2 * half});
}

double generator_bytes(const Field& field, Index dimension, Index width) {
  return 64 * field.matrix_bytes(static_cast<double>(dimension + 4 * width), static_cast<double>(width));
}

}  // namespace sage_krylov
