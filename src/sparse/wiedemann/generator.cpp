#include "sparse/wiedemann/generator.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "polymat/product_slice.hpp"
#include "polymat/records.hpp"
#include "runtime/job.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/recurrences.hpp"

namespace sage_krylov {
namespace {

// More projections shorten the sequence and make its recurrences harder to find, which pays if a step is slow. A few
// more than there are vectors are needed if an eigenvalue repeats, which the first attempt hopes is not so.
Index projections_for(const Field& field, Index width, const Attempt& attempt, Index row_length) {
  const bool has_slow_steps = row_length >= width || row_length * row_length >= sparse_cutoffs.slow_step * width;
  const Index each = attempt.projections > 0 ? attempt.projections : has_slow_steps ? 3 : 1;
  return std::max(each * width + attempt.level * spare_vectors(field), 2 * spare_vectors(field));
}

Index terms_for(Index dimension, Index width, Index projections) {
  return ceil_div(dimension, width) + ceil_div(dimension, projections) + 5;
}

// The Krylov space may be far smaller than its bound, so short sequences are tried first. A longer one than expected is
// needed if some vectors have short chains.
PolyMatrix find_recurrences(const BlackBox& b, ConstView w, const SparseMatrix& projection, Index bound,
                            Index most_terms) {
  const Field& field = *w.field;
  const Index expected = std::min(most_terms, terms_for(bound, w.cols, projection.rows()));
  const double sequence_cycles = static_cast<double>(expected) * b.cycles(w.cols);
  const double share = sequence_cycles / (sequence_cycles + generator_cycles(field, bound, w.cols));
  const auto share_at = [&](Index count) {
    return share * std::min(1.0, static_cast<double>(count) / static_cast<double>(expected));
  };
  BlockIteration sequence(Stepper(b, SideKind::projection, projection), w, expected);
  Index count = expected;
  const auto ratio = static_cast<Index>(4 + 48 * (1 - share));  // the tries then add a few percent to the time
  while (count >= 6 * ratio) count /= ratio;
  for (;;) {
    if (count >= sequence.steps()) {
      {
        const Stage stage(share_at(sequence.steps()), share_at(count));
        const Phase phase("terms");
        sequence.advance_to(count);
      }
      const Stage stage(share_at(count), count == expected ? 1 : share_at(count));
      const Phase phase("generator");
      if (std::optional<PolyMatrix> found = shortest_recurrences(sequence.terms(count), projection.rows(), bound))
        return std::move(*found);
    }
    if (count >= most_terms) return PolyMatrix::zero(field, 0, w.cols);
    count = count >= expected              ? std::min(most_terms, count + count / 3 + 4)
            : 2 * ratio * count > expected ? expected
                                           : ratio * count;
  }
}

}  // namespace

Generator find_generator(const BlackBox& b, ConstView w, Index bound, const Attempt& attempt, Index spacing,
                         Index most_terms) {
  const Field& field = *w.field;
  const Index projections = projections_for(field, w.cols, attempt, b.entries() / bound);
  const SparseMatrix projection = transposed(attempt.sketch(field, w.rows, projections, 1, spacing));
  PolyMatrix recurrences = remembered(
      static_cast<double>(std::min(most_terms, terms_for(bound, w.cols, projections))) * b.cycles(w.cols),
      [&](Writer& out) { write_all(out, "generator", field, b, w, projection, bound, most_terms); },
      [&] { return find_recurrences(b, w, projection, bound, most_terms); },
      [&](Reader& in) { return read_poly_matrix(in, field); });
  const Index dimension = sum(row_degrees(recurrences));
  return {std::move(recurrences), dimension};
}

double generator_cycles(const Field& field, Index dimension, Index width) {
  const Index size = 2 * width;
  const Index terms = terms_for(dimension, width, width);
  const Index half = terms / 4 + 1;
  return costs::generator_step * static_cast<double>(terms) +
         costs::generator_level * std::log2(static_cast<double>(half + 1)) *
             slice_cycles({field, size, size, size, half, half, 2 * half});
}

double generator_bytes(const Field& field, Index dimension, Index width) {
  return 64 * field.matrix_bytes(static_cast<double>(dimension + 4 * width), static_cast<double>(width));
}

}  // namespace sage_krylov
