#include "sparse/orbits.hpp"

#include <algorithm>
#include <numeric>

#include "dense/entries.hpp"
#include "frobenius/power.hpp"
#include "krylov/operator.hpp"
#include "polymat/division.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/systems.hpp"
#include "sparse/wiedemann/krylov_run.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

class SparseOperator final : public Operator {
 public:
  explicit SparseOperator(const SparseMatrix& a) : Operator(a.field(), a.rows()), product_(a), entries_(a.entries()) {}
  void apply(View images, ConstView vectors) const override { copy(images, product_.images_of(vectors)); }
  [[nodiscard]] Index cost(ConstView /*vectors*/) const override { return ceil_div(entries_, size); }

 private:
  SparseProduct product_;
  Index entries_;
};

void require_vectors(const SparseMatrix& a, ConstView u) {
  require_square(a);
  require_length(a, u, a.cols());
}

// The functions for dense matrices let them act on rows.
Matrix dense_operator(const SparseMatrix& a) { return to_dense(transposed(a)); }

double run_cycles(const SparseMatrix& a, ConstView u) {
  return 2 * wiedemann_cycles(a, usual_attempt(a).width + u.rows);
}

bool goes_dense(const SparseMatrix& a, ConstView u, const SparseOptions& options) {
  return a.rows() == 0 || prefers_dense(a, costs::dense_invariants, run_cycles(a, u), options);
}

// Entry j of the result is the least polynomial that takes row j into the orbit of the rows before it.
Polynomials relative_minpolys(const SparseMatrix& a, ConstView u) {
  const std::unique_ptr<KrylovRun> run = exact_run(a, u);
  Polynomials diagonal = run->hermite_diagonal();
  diagonal.erase(diagonal.begin() + u.rows, diagonal.end());
  return diagonal;
}

// The determinant of the relations is zero at A on the Krylov space, so x^k can be reduced modulo it. The remainder of
// that, in the place of one vector, modulo the relations has the same short length as they have.
Matrix power_by_relations(const SparseMatrix& a, const Exponent& k, ConstView u) {
  const std::unique_ptr<KrylovRun> run = exact_run(a, u);
  const PolyMatrix& relations = run->recurrences();
  if (run->dimension() == 0) return Matrix(u);
  const Polynomial h = power_of_x(k, run->characteristic_polynomial());
  PolyMatrix remainders = PolyMatrix::zero(a.field(), 0, relations.cols());
  for (Index i = 0; i < u.rows; ++i) {
    PolyMatrix row(a.field(), Indices{h.degree() + 1}, relations.cols());
    transpose(row.row(0).col_range(i, 1), h.coefficients());
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the relations are nonsingular
    remainders = stacked(remainders, divide(row, relations)->remainder);
  }
  return run->vectors_of(remainders);
}

}  // namespace

Matrix krylov_iterates(const SparseMatrix& a, ConstView u, IndexSpan counts, const SparseOptions& options) {
  require_vectors(a, u);
  require_orders(counts, u.rows);
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  require_memory(total + a.field().matrix_bytes(total, static_cast<double>(a.rows())));
  const auto steps = static_cast<double>(largest(counts));
  const auto width = static_cast<Index>(total / std::max(1.0, steps));
  const double products = std::min(total / static_cast<double>(a.rows() + 1), 1.0) + costs::dense_copy;
  if (a.rows() == 0 ||
      prefers_dense(a, products, steps * sparse_cycles(a.field(), a.entries(), a.rows(), width), options))
    return krylov_iterates(dense_operator(a), u, counts);
  const Phase phase("sparse iterates");
  return iterate(SparseOperator(a), u, counts);
}

Indices maximal_krylov_indices(const SparseMatrix& a, ConstView u, const SparseOptions& options) {
  require_vectors(a, u);
  if (u.rows == 0) return {};
  return goes_dense(a, u, options) ? maximal_krylov_indices(dense_operator(a), u) : degrees_of(relative_minpolys(a, u));
}

KrylovBasis maximal_krylov_basis(const SparseMatrix& a, ConstView u, const SparseOptions& options) {
  require_vectors(a, u);
  if (goes_dense(a, u, options)) return maximal_krylov_basis(dense_operator(a), u);
  Indices indices = maximal_krylov_indices(a, u, options);
  return {krylov_iterates(a, u, indices, options), std::move(indices)};
}

Polynomial vector_minpoly(const SparseMatrix& a, ConstView v, const SparseOptions& options) {
  require_vectors(a, v);
  if (v.rows != 1) throw std::invalid_argument("there must be one vector, not " + std::to_string(v.rows));
  return goes_dense(a, v, options) ? vector_minpoly(dense_operator(a), v) : relative_minpolys(a, v)[0];
}

Matrix apply_power(const SparseMatrix& a, const Exponent& k, ConstView u, const SparseOptions& options) {
  LongRun::set_purpose("power");
  require_vectors(a, u);
  if (options.algorithm == SparseAlgorithm::dense || a.rows() == 0) return apply_power(dense_operator(a), k, u);
  const double steps = k.bits() == 0 ? 0 : k.negative || k.bits() > 60 ? 0x1p99 : static_cast<double>(k.magnitude[0]);
  const double by_steps = steps * (costs::sparse_call + sparse_cycles(a.field(), a.entries(), a.rows(), u.rows));
  const double by_relations = run_cycles(a, u);
  if (prefers_dense(a, costs::dense_invariants, std::min(by_steps, by_relations), options))
    return apply_power(dense_operator(a), k, u);
  if (k.negative && k.bits() > 0 && is_zero(determinant(a, options)))
    throw SingularMatrix("the matrix is singular, so it has no negative powers");
  if (u.rows == 0) return Matrix(u);
  if (by_steps > by_relations) return power_by_relations(a, k, u);
  const Phase phase("sparse iterates");
  const SparseMatrix no_projection(EntryList(a.field(), 0, a.rows()));
  BlockIteration powers(Stepper(BlackBox(a, u.rows), SideKind::projection, no_projection), transposed(u),
                        static_cast<Index>(steps));
  powers.advance_to(static_cast<Index>(steps));
  return transposed(powers.take_block().col_range(0, u.rows));
}

}  // namespace sage_krylov
