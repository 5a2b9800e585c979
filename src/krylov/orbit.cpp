#include "krylov/orbit.hpp"

#include <algorithm>
#include <cmath>

#include "dense/product.hpp"
#include "krylov/keller_gehrig.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

bool may_compress(const Operator& a, ConstView vector) {
  const auto n = static_cast<double>(a.size);
  return a.field.matrix_bytes(n, n) >= a.field.tuning().compression_bytes &&
         a.cost(vector) > cutoffs.compression_gain * Compression::width(a.field, a.size);
}

ConstView longest_start(ConstView vectors, IndexSpan counts) {
  return vectors.row_range(std::ranges::max_element(counts) - counts.begin(), std::min<Index>(vectors.rows, 1));
}

// The cost of `iterate`, counted in iterates of a wide block. A step for a few vectors costs as much as one for many.
double step_work(IndexSpan counts) {
  return std::max(static_cast<double>(sum(counts)), static_cast<double>(largest(counts)) * costs::one_iterate);
}

// A compression can have so many chains that its operator is not cheap. That happens for a diagonal matrix if it starts
// from unit vectors. Squaring the operator is then faster than computing a long chain step by step.
Matrix iterate_in_module(const Operator& module, ConstView vectors, IndexSpan counts) {
  const Phase phase("iteration in the compressed module");
  const auto n = static_cast<double>(module.size);
  const double squarings = std::log2(static_cast<double>(largest(counts) + 1));
  if (step_work(counts) * static_cast<double>(module.cost(longest_start(vectors, counts))) <=
      n * (n * (squarings + 1) + static_cast<double>(sum(counts)))) {
    return iterate(module, vectors, counts);
  }
  const Matrix dense = Matrix::undefined(module.field, module.size, module.size);
  module.apply(dense, Matrix::identity(module.field, module.size));
  return keller_gehrig_iterates(dense, vectors, counts, no_limit);
}

}  // namespace

Orbit::Orbit(const Operator& a, const Supply& supply, Index probe, Random* random) {
  const Matrix seed = supply.make(0, std::min<Index>(supply.count, 1));
  if (probe > 0 || a.size == 0) {
    const Phase phase("direct iteration");
    Chains::Options options;
    if (may_compress(a, seed)) options.limit = probe;
    chains_ = std::make_unique<Chains>(a, supply, options);
    if (chains_->gave_up()) chains_.reset();
  }
  if (!chains_) {
    compression_ = std::make_unique<Compression>(a, seed, random);
    follow_in_module(supply, seed);
  }
  lengths_ = chains_ ? chains_->lengths() : Indices{a.size};
  lengths_.resize(supply.count);
}

// The proof that the first chain spans the space is tried only where it is likely to succeed. If the compression needed
// more chains than it started with, then that chain is unlikely to be so long.
void Orbit::follow_in_module(const Supply& supply, ConstView seed) {
  const Phase phase("iteration in the compressed module");
  const Operator& module = compression_->module();
  if (!is_zero(seed) && module.field.has_elements(cutoffs.spanning_chain_elements) &&
      compression_->form().tails.rows <= Compression::width(module.field, module.size)) {
    if (std::optional<SpanningChain> chain = spanning_chain(module, compression_->coordinates(seed))) {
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

Matrix Orbit::lift(ConstView coordinates) const {
  Matrix inside = product(coordinates, working_basis());
  return compression_ ? compression_->lift(inside) : std::move(inside);
}

Matrix Orbit::lift_dual(ConstView coordinates) const {
  const Matrix columns = transposed(coordinates);
  Matrix inside = transposed(chains_ ? chains_->echelon().divide_left(columns)
                                     : Echelon::of_invertible(working_basis()).divide_left(columns));
  return compression_ ? compression_->lift_dual(inside) : std::move(inside);
}

Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  if (a.size == 0) return {a.field, sum(counts), 0};
  const Compression compression(a, longest_start(vectors, counts), random);
  return compression.lift_chains(iterate_in_module(compression.module(), compression.coordinates(vectors), counts), counts);
}

Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  const ConstView longest = longest_start(vectors, counts);
  if (vectors.rows > 0 && may_compress(a, longest)) {
    // The estimates count multiplications, divided by n.
    const auto n = static_cast<double>(a.size);
    const auto total = static_cast<double>(sum(counts));
    const double steps = step_work(counts);
    const auto cost = static_cast<double>(a.cost(longest));
    const double compression = costs::compression_iterates * cost + costs::compression_products * n;
    const double compressed = n * (compression + static_cast<double>(vectors.rows) + total) +
                              steps * static_cast<double>(Compression::width(a.field, a.size));
    if (compressed < steps * cost) return iterate_compressed(a, vectors, counts, random);
  }
  const Phase phase("direct iteration");
  return iterate(a, vectors, counts);
}

}  // namespace sage_krylov
