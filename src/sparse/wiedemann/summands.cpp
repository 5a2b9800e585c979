#include "sparse/wiedemann/summands.hpp"

#include <cmath>

#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/annihilation.hpp"
#include "sparse/wiedemann/frequent_factors.hpp"
#include "sparse/wiedemann/krylov_run.hpp"
#include "sparse/wiedemann/route.hpp"

namespace sage_krylov {
namespace {

// The minimal polynomial of uniform vectors is that of the matrix, unless they all lie in one of a few proper
// subspaces.
Summands probable_minimal_polynomial(const SparseMatrix& a) {
  const Matrix vectors = unforeseeable_vectors(a, convincing_count(a.field()) + 1, 0);
  return once_each({exact_run(a, vectors)->invariant_factors().back()});
}

// Completes the invariant factors on a subspace, if the last of them is the minimal polynomial. For the characteristic
// polynomial, ranks without a proof then suffice: they are never too high, so no multiplicity comes out too low.
std::optional<Summands> by_annihilation(const SparseMatrix& a, const Polynomials& chain, Goal goal,
                                        SparseOptions options) {
  const Polynomial& f = chain.back();
  const std::optional<Polynomial> trace = annihilation_trace(f, a);
  if (!trace) return std::nullopt;
  if (goal == Goal::minimal) return once_each({f});
  if (a.field().prime_field().has_elements(a.rows() + 1)) return once_each({characteristic_from_trace(f, *trace)});
  options.proof = false;
  return FrequentFactors(chain, f, goal).summands(a, options);
}

// The ways to go on after an attempt that falls short of the whole space, with their estimated cycles.
struct Ways {
  Index width;
  double widening, annihilation = INFINITY, ranks = INFINITY;
};

// For random vectors, the diagonal of the Hermite form nearly is the list of invariant factors, from the last on. The
// missing summands most likely have orders that divide the one in its middle.
Ways ways_after(const KrylovRun& run, const SparseMatrix& a, Goal goal, const SparseOptions& options) {
  const Polynomials diagonal = run.hermite_diagonal();
  const Index common = diagonal[diagonal.size() / 2].degree();
  const Index missing = a.rows() - run.dimension();
  const Index spare = spare_vectors(a.field());
  const Index more = common == 0 ? 0 : std::min(missing, 2 * missing / common);
  Ways ways{std::min(std::ssize(diagonal) + more + spare, a.rows() + 2 * spare), 0};
  ways.widening = wiedemann_cycles(a, ways.width);
  const double one_rank = costs::rank_attempts * wiedemann_cycles(a, usual_attempt(a).width);
  const auto ranks_for = [&](const Polynomial& f) {
    return one_rank * static_cast<double>(FrequentFactors::weight(f, goal));
  };
  const Index most = ways.width / usual_attempt(a).width;
  if (goal != Goal::all && common > 0) {
    const bool needs_ranks = goal == Goal::characteristic && !a.field().prime_field().has_elements(a.rows() + 1);
    ways.annihilation = annihilation_cycles(diagonal[0], a);
    if (needs_ranks) ways.annihilation += diagonal[0].degree() <= most ? ranks_for(diagonal[0]) : INFINITY;
  }
  // The proof of a rank is about as much work as the wider block, but needs less memory, and elimination may spare it.
  if (common > 0 && common <= most && ways.width > sparse_cutoffs.widening * usual_attempt(a).width) {
    const Polynomial& g = diagonal[diagonal.size() / 2];
    const double ranks = ranks_for(diagonal[0] / coprime_part(diagonal[0], g));
    ways.ranks = options.proof ? std::max(ranks, ways.widening / 2) : ranks;
    if (generator_bytes(a.field(), a.rows(), ways.width) > memory_limit() / 2)
      ways.ranks = std::min(ways.ranks, ways.widening / 2);
  }
  return ways;
}

}  // namespace

Summands once_each(const Polynomials& orders) {
  Summands summands;
  for (const Polynomial& f : orders) {
    if (f.degree() > 0) summands.push_back({f, 1});
  }
  return summands;
}

std::optional<Summands> wiedemann_summands(const SparseMatrix& a, Goal goal, const SparseOptions& options) {
  const Field& field = a.field();
  for (Attempt attempt = usual_attempt(a);; ++attempt.level) {
    auto run = std::make_unique<KrylovRun>(a, Matrix(field, 0, a.rows()), attempt);
    if (run->dimension() == a.rows()) {
      const Stage stage(costs::generator_share, 1);
      return once_each(goal == Goal::characteristic ? Polynomials{run->characteristic_polynomial()}
                                                    : run->invariant_factors());
    }
    if (goal == Goal::minimal && !options.proof) {
      run.reset();
      return probable_minimal_polynomial(a);
    }
    const Ways ways = ways_after(*run, a, goal, options);
    const double least = std::min({ways.widening, ways.annihilation, ways.ranks});
    if (prefers_dense(a, costs::dense_invariants, least, options)) return std::nullopt;
    if (least < ways.widening && run->is_exact()) {
      const Polynomials chain = run->invariant_factors();
      run.reset();
      if (auto found = least == ways.annihilation
                           ? by_annihilation(a, chain, goal, options)
                           : FrequentFactors(chain, chain[chain.size() / 2], goal).summands(a, options))
        return found;
    }
    // If another way has failed, then some factor was less frequent in the block than in the space.
    const Index width = least < ways.widening ? std::min(ways.width, 2 * attempt.width) : ways.width;
    attempt.width = padded_width(field, width);
    const double bytes = generator_bytes(field, a.rows(), attempt.width);
    goal == Goal::minimal ? require_memory_for_proof(bytes) : require_memory(bytes);
  }
}

}  // namespace sage_krylov
