#include "krylov/orbit.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

bool may_compress(const Operator& a, ConstView vector) {
  return a.size >= cutoffs.compression_size && a.cost(vector) > 3 * Compression::width(a.field, a.size);
}

ConstView longest_start(ConstView vectors, IndexSpan counts) {
  return vectors.row_range(std::ranges::max_element(counts) - counts.begin(), std::min<Index>(vectors.rows, 1));
}

}  // namespace

Orbit::Orbit(const Operator& a, const Supply& supply, Index probe, Random* random) {
  const Matrix seed = supply.make(0, std::min<Index>(supply.count, 1));
  if (probe > 0 || a.size == 0) {
    const Phase phase("direct iteration");
    Chains::Options options;
    if (may_compress(a, seed)) options.limit = probe;
    chains_ = std::make_unique<Chains>(a, supply, options);
    if (!chains_->gave_up()) return;
    chains_.reset();
  }
  const Compression& compression = compression_.emplace(a, seed, random);
  const Phase phase("iteration in the compressed module");
  const Supply inside{supply.count,
                      [&](Index first, Index count) { return compression.coordinates(supply.make(first, count)); }};
  chains_ = std::make_unique<Chains>(compression.module(), inside, Chains::Options{});
}

Matrix Orbit::lift(ConstView coordinates) const { return leave(product(coordinates, chains_->basis())); }

Matrix Orbit::lift_dual(ConstView coordinates) const {
  Matrix inside = transposed(chains_->echelon().divide_left(transposed(coordinates)));
  return compression_ ? compression_->lift_dual(inside) : std::move(inside);
}

Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  if (a.size == 0) return {a.field, sum(counts), 0};
  const Compression compression(a, longest_start(vectors, counts), random);
  const Matrix inside = [&] {
    const Phase phase("iteration in the compressed module");
    return iterate(compression.module(), compression.coordinates(vectors), counts);
  }();
  return compression.lift(inside);
}

Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random) {
  const ConstView longest = longest_start(vectors, counts);
  if (vectors.rows > 0 && may_compress(a, longest)) {
    // In multiply-adds over n. A step costs as much for a few vectors as for cutoffs.vector_cost of them.
    const auto n = static_cast<double>(a.size);
    const auto total = static_cast<double>(sum(counts));
    const double steps =
        std::max(total, static_cast<double>(largest(counts)) * static_cast<double>(cutoffs.vector_cost));
    const auto cost = static_cast<double>(a.cost(longest));
    const double compressed = n * (1.3 * cost + 0.7 * n + static_cast<double>(vectors.rows) + total) +
                              steps * static_cast<double>(Compression::width(a.field, a.size));
    if (compressed < steps * cost) return iterate_compressed(a, vectors, counts, random);
  }
  const Phase phase("direct iteration");
  return iterate(a, vectors, counts);
}

}  // namespace sage_krylov
