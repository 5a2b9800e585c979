#include "sparse/wiedemann/krylov_run.hpp"

#include "dense/entries.hpp"
#include "sparse/cutoffs.hpp"

namespace sage_krylov {

KrylovRun::KrylovRun(const SparseMatrix& a, ConstView vectors, const Attempt& attempt, Index most_terms)
    : box_(a),
      start_(side_by_side(SparseMatrix(transposed(vectors)), attempt.sketch(a.field(), a.rows(), attempt.width, 2))) {
  const Stage stage(0, costs::generator_share);
  generator_ = find_generator(box_, to_dense(start_), a.rows(), attempt, 1, most_terms);
}

bool KrylovRun::is_exact() {
  return recurrences().rows() > 0 && (dimension() == start_.rows() || is_zero(vectors_of(recurrences())));
}

Matrix KrylovRun::vectors_of(const PolyMatrix& f) {
  const Stage stage(costs::generator_share, 1);
  return transposed(krylov_combinations(box_, start_, f).col_range(0, f.rows()));
}

// The given vectors are first followed alone for a while, in the hope that their space is small. Otherwise the random
// vectors beside them shorten the sequence, since a step with a whole block takes little longer than one with a vector.
std::unique_ptr<KrylovRun> exact_run(const SparseMatrix& a, ConstView vectors) {
  const Index patience = a.rows() / (8 * (vectors.rows + usual_attempt(a).width)) + 16;
  auto run = std::make_unique<KrylovRun>(a, vectors, Attempt{0}, patience);
  for (Index level = 0; !run->is_exact(); ++level) {
    run.reset();
    run = std::make_unique<KrylovRun>(a, vectors, usual_attempt(a, level, vectors.rows));
  }
  return run;
}

}  // namespace sage_krylov
