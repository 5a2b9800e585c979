#include "krylov/orbit.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "krylov/cutoffs.hpp"
#include "krylov/iteration_costs.hpp"
#include "krylov/keller_gehrig.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

ConstView longest_start(ConstView vectors, IndexSpan counts) {
  return vectors.row_range(std::ranges::max_element(counts) - counts.begin(), std::min<Index>(vectors.rows, 1));
}

// Either way takes one elimination. In a large field the module is iterated twice as far, and in a small field its
// iterates are eliminated too.
bool long_chain_gains(const Operator& a, ConstView seed) {
  const Iteration work{a, a.cost(seed), a.size, 1};
  const Iteration further{a, Compression::width(a.field, a.size), a.size, 1};
  const bool is_large = a.field.has_elements(krylov_cutoffs.spanning_chain_elements);
  const double proof = is_large ? stepping_cycles(further) : elimination_cycles(a);
  return gains_by_compression(work, proof + lift_cycles(work));
}

}  // namespace

Index usual_probe(Index size) { return std::max(krylov_cutoffs.probe_length, size / krylov_cutoffs.probe_fraction); }

std::optional<Polynomial> short_vector_minpoly(ConstView a, ConstView v, Index limit) {
  if (limit < 1) return std::nullopt;
  if (is_zero(v)) return Polynomial::one(*a.field);
  const Chains chain(DenseOperator(a), Supply::rows_of(v), {.limit = limit, .in_blocks = false});
  return chain.gave_up() ? std::nullopt : std::optional(Polynomial::from_relation(chain.form().tails));
}

Orbit::Orbit(const Operator& a, const Supply& supply, Index probe, Random* random) {
  const Matrix seed = supply.make(0, std::min<Index>(supply.count, 1));
  if (probe > 0 || a.size == 0) {
    const Phase phase("direct iteration");
    Chains::Options options;
    if (may_compress(a) && long_chain_gains(a, seed)) options.limit = probe;
    chains_ = std::make_unique<Chains>(a, supply, options);
    if (chains_->gave_up()) chains_.reset();
  }
  if (!chains_) {
    const Index short_length = probe > 0 && !is_zero(seed) ? usual_probe(a.size) / 2 : 0;
    compression_ = std::make_unique<Compression>(a, seed, random, short_length);
    if (!compression_->is_whole()) follow_after_first_chain(a, supply);
  }
  if (!chains_) {
    if (!compression_) compression_ = std::make_unique<Compression>(a, seed, random);
    follow_in_module(supply, seed);
  }
  lengths_ = chains_ ? chains_->lengths() : Indices{a.size};
  lengths_.resize(supply.count);
}

// Short chains gain nothing from a compression, and their way there and back takes two products. So only the first
// chain is computed in it. The compression is dropped, and so are the chains if another one turns out to be long.
void Orbit::follow_after_first_chain(const Operator& a, const Supply& supply) {
  const Phase phase("direct iteration after the first chain");
  Matrix first;
  {
    const std::unique_ptr<const Compression> compression = std::move(compression_);
    const Matrix seed(a.field, 1, compression->module().size);
    set_entry(seed, 0, 0, 1);
    const Chains inside(compression->module(), Supply::rows_of(seed), {});
    const ConstView basis = inside.basis();
    const Matrix next = Matrix::undefined(a.field, 1, basis.cols);
    compression->module().apply(next, basis.row(basis.rows - 1));
    first = compression->lift_chains(stacked(basis, next), Indices{basis.rows + 1});
  }
  const Index limit = std::max(usual_probe(a.size), a.size / krylov_cutoffs.later_probe_fraction);
  chains_ = std::make_unique<Chains>(a, supply, Chains::Options{.limit = limit, .first_chain = first});
  if (chains_->gave_up()) chains_.reset();
}

// The proof that the first chain spans the space is tried only where it is likely to succeed. If the compression needed
// more chains than it started with, then that chain is unlikely to be so long.
void Orbit::follow_in_module(const Supply& supply, ConstView seed) {
  const Phase phase("iteration in the compressed module");
  const Operator& module = compression_->module();
  if (!is_zero(seed) && module.field.has_elements(krylov_cutoffs.spanning_chain_elements) &&
      compression_->form().tails.rows <= Compression::width(module.field, module.size)) {
    if (std::optional<SpanningChain> chain = spanning_chain(compression_->form(), compression_->coordinates(seed))) {
      spanning_ = std::make_unique<SpanningChain>(std::move(*chain));
      return;
    }
  }
  const Supply inside{supply.count,
                      [&](Index first, Index count) { return compression_->coordinates(supply.make(first, count)); }};
  chains_ = std::make_unique<Chains>(module, inside, Chains::Options{});
}

ChainForm Orbit::form() const {
  if (chains_) return chains_->form();
  const Index n = spanning_->order.degree();
  return {{n}, negated(spanning_->order.coefficients().col_range(0, n))};
}

Matrix Orbit::basis() const {
  if (!compression_) return Matrix(chains_->basis());
  return chains_ ? compression_->lift_chains(chains_->basis(), lengths_) : compression_->lift_chains(spanning_->chain);
}

ConstView Orbit::working_basis() const {
  if (chains_) return chains_->basis();
  if (spanning_iterates_.empty())
    spanning_iterates_ = iterate(compression_->module(), spanning_->chain.firsts, spanning_->chain.lengths);
  return spanning_iterates_;
}

const Echelon& Orbit::working_echelon() const {
  if (chains_) return chains_->echelon();
  if (!spanning_echelon_) spanning_echelon_ = std::make_unique<Echelon>(Echelon::of_invertible(working_basis()));
  return *spanning_echelon_;
}

Matrix Orbit::lift(ConstView coordinates) const {
  Matrix inside = product(coordinates, working_basis());
  return compression_ ? compression_->lift(inside) : std::move(inside);
}

Matrix Orbit::lift_dual(ConstView coordinates) const {
  Matrix inside = transposed(working_echelon().divide_left(transposed(coordinates)));
  return compression_ ? compression_->lift_dual(inside) : std::move(inside);
}

// Doubling is faster for a very long chain. It also serves a compression that has so many chains that its operator is
// not cheap, as happens for a diagonal matrix if the compression starts from unit vectors.
Matrix step_or_double(const Operator& a, ConstView vectors, IndexSpan counts) {
  if (largest(counts) <= krylov_cutoffs.probe_length) return iterate(a, vectors, counts);
  const Iteration work = iteration_for(a, vectors, counts);
  if (stepping_cycles(work) <= doubling_cycles(work)) return iterate(a, vectors, counts);
  const Matrix dense = Matrix::undefined(a.field, a.size, a.size);
  a.apply(dense, Matrix::identity(a.field, a.size));
  return keller_gehrig_iterates(dense, vectors, counts, no_limit);
}

Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  if (a.size == 0) return {a.field, sum(counts), 0};
  const Compression compression(a, longest_start(vectors, counts), random);
  std::optional<Phase> phase("iteration in the compressed module");
  const Matrix coordinates = compression.coordinates(vectors);
  const std::optional<DroppedChains> dropped = compression.dropped_chains(coordinates, counts);
  const Matrix chains = dropped ? Matrix() : step_or_double(compression.module(), coordinates, counts);
  phase.reset();
  return dropped ? compression.lift_chains(*dropped) : compression.lift_chains(chains, counts);
}

Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  if (largest(counts) > krylov_cutoffs.probe_length && may_compress(a)) {
    const Iteration work = iteration_for(a, vectors, counts);
    const double coordinates = a.field.product_cycles(vectors.rows, a.size, a.size);
    if (gains_by_compression(work, elimination_cycles(a) + coordinates + lift_cycles(work)))
      return iterate_compressed(a, vectors, counts, random);
  }
  const Phase phase("direct iteration");
  return step_or_double(a, vectors, counts);
}

}  // namespace sage_krylov
