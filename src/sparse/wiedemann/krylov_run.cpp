#include "sparse/wiedemann/krylov_run.hpp"

#include "dense/entries.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/determinant.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/invariant_factors.hpp"
#include "polymat/records.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {

KrylovRun::KrylovRun(const SparseMatrix& a, ConstView vectors, const Attempt& attempt, Index most_terms) : box_(a) {
  const Attempt chosen = attempt.width > 0 ? widened_for_workers(a, attempt, vectors) : attempt;
  start_ = side_by_side(SparseMatrix(transposed(vectors)), chosen.sketch(a.field(), a.rows(), chosen.width, 2));
  const Stage stage(0, costs::generator_share);
  generator_ = find_generator(box_, to_dense(start_), a.rows(), chosen, 1, most_terms);
}

bool KrylovRun::is_exact() const {
  return recurrences().rows() > 0 && (dimension() == start_.rows() || is_zero(vectors_of(recurrences())));
}

Matrix KrylovRun::vectors_of(const PolyMatrix& f) const {
  const Stage stage(costs::generator_share, 1);
  return transposed(krylov_combinations(box_, start_, f).col_range(0, f.rows()));
}

// Each of these takes about as long as it took to find the recurrences from their terms.
Polynomials KrylovRun::polynomials(std::string_view name, Polynomials (*compute)(const PolyMatrix&)) const {
  const Field& field = box_.field();
  const double bytes = field.matrix_bytes(static_cast<double>(dimension()), static_cast<double>(start_.cols()));
  return remembered(
      costs::approximant_byte * bytes, [&](Writer& out) { write_all(out, name, field, recurrences()); },
      [&] { return compute(recurrences()); }, [&](Reader& in) { return read_polynomials(in, field); });
}

Polynomial KrylovRun::characteristic_polynomial() const {
  return polynomials("determinant", [](const PolyMatrix& f) { return Polynomials{determinant(f).monic()}; }).at(0);
}

Polynomials KrylovRun::invariant_factors() const {
  return polynomials("invariant factors", [](const PolyMatrix& f) { return sage_krylov::invariant_factors(f); });
}

Polynomials KrylovRun::hermite_diagonal() const {
  return polynomials("Hermite diagonal", [](const PolyMatrix& f) { return sage_krylov::hermite_diagonal(f); });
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
