#include "sparse/wiedemann/summands.hpp"

#include "dense/entries.hpp"
#include "polymat/determinant.hpp"
#include "polymat/invariant_factors.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/frequent_factors.hpp"
#include "sparse/wiedemann/krylov_run.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

// The minimal polynomial of uniform vectors is that of the matrix, unless they all lie in one of a few proper subspaces.
Summands probable_minimal_polynomial(const SparseMatrix& a) {
  const Matrix vectors = unforeseeable_vectors(a.field(), convincing_count(a.field()) + 1, a.rows());
  return once_each({invariant_factors(exact_run(a, vectors)->recurrences()).back()});
}

// Applies f(A) to every unit vector, which takes little memory, and little time if f has a low degree.
bool annihilates(const Polynomial& f, const SparseMatrix& a) {
  const Phase phase("check of the minimal polynomial");
  const Index width = usual_attempt(a).width;
  PolyMatrix diagonal(a.field(), Indices(width, f.degree() + 1), width);
  for (Index j = 0; j < width; ++j) transpose(diagonal.row(j).col_range(j, 1), f.coefficients());
  BlackBox box(a);
  for (Index first = 0; first < a.rows(); first += width) {
    const Index last = std::min(first + width, a.rows());
    const auto size = static_cast<double>(a.rows());
    const Stage stage(static_cast<double>(first) / size, static_cast<double>(last) / size);
    EntryList units(a.field(), a.rows(), width);
    for (Index i = first; i < last; ++i) units.append(i, i - first)[0] = 1;
    if (!is_zero(krylov_combinations(box, SparseMatrix(std::move(units)), diagonal))) return false;
  }
  return true;
}

double annihilation_cycles(const Polynomial& f, const SparseMatrix& a) {
  const Index width = usual_attempt(a).width;
  return static_cast<double>(f.degree() + 2) * static_cast<double>(ceil_div(a.rows(), width)) *
         sparse_cycles(a.field(), a.entries(), a.rows(), width);
}

}  // namespace

Summands once_each(const Polynomials& orders) {
  Summands summands;
  for (const Polynomial& f : orders) {
    if (f.degree() > 0) summands.push_back({f, 1});
  }
  return summands;
}

// If an attempt falls short of the whole space, then the missing summands most likely have orders that divide `common`,
// which occurs in half of the vectors. There are three ways to go on, and the cheapest is taken: a wider block, a check
// of the minimal polynomial alone, or the ranks of frequent_factors.hpp.
std::optional<Summands> wiedemann_summands(const SparseMatrix& a, Goal goal, const SparseOptions& options) {
  const Field& field = a.field();
  const Index usual = usual_attempt(a).width;
  for (Attempt attempt{usual};; ++attempt.level) {
    auto run = std::make_unique<KrylovRun>(a, Matrix(field, 0, a.rows()), attempt);
    const Index missing = a.rows() - run->dimension();
    if (missing == 0) {
      const Stage stage(costs::generator_share, 1);
      return once_each(goal == Goal::characteristic ? Polynomials{determinant(run->recurrences()).monic()}
                                                    : invariant_factors(run->recurrences()));
    }
    if (goal == Goal::minimal && !options.proof) return run.reset(), probable_minimal_polynomial(a);
    const Polynomials chain = invariant_factors(run->recurrences());
    const Polynomial& common = chain[chain.size() / 2];
    const Index more = common.degree() == 0 ? 0 : std::min(missing, 2 * missing / common.degree());
    Index width = std::min(attempt.width + more + spare_vectors(field), a.rows() + 2 * spare_vectors(field));
    const double widening = wiedemann_cycles(a, width);
    const double check = goal == Goal::minimal ? annihilation_cycles(chain.back(), a) : widening;
    std::optional<FrequentFactors> frequent;
    if (width > sparse_cutoffs.widening * usual && common.degree() * usual < width) {
      frequent.emplace(chain, common, goal);
      if (frequent->weight() * usual > width) frequent.reset();
    }
    const double ranks = frequent && !options.proof ? 4 * static_cast<double>(frequent->weight()) * wiedemann_cycles(a, usual) : widening;
    if (prefers_dense(a, costs::dense_invariants, std::min({widening, check, ranks}), options)) return std::nullopt;
    if (check < widening || frequent) {
      const bool is_exact = run->is_exact();
      run.reset();
      if (is_exact && check < widening && annihilates(chain.back(), a)) return once_each({chain.back()});
      if (auto found = is_exact && check >= widening ? frequent->summands(a, options) : std::nullopt) return found;
      width = attempt.width + usual;
    }
    attempt.width = padded_width(field, width);
    const double bytes = generator_bytes(field, a.rows(), attempt.width);
    goal == Goal::minimal ? require_memory_for_proof(bytes) : require_memory(bytes);
  }
}

}  // namespace sage_krylov
