#include "sparse/wiedemann/route.hpp"

#include <cmath>

#include "runtime/threads.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/generator.hpp"

namespace sage_krylov {
namespace {

// The steps of an attempt, if that many workers share them. The last stage has one vector, which cannot be shared.
double step_cycles(const SparseMatrix& a, Index width, Index workers) {
  const auto one_step = [&](Index vectors) { return sparse_cycles(a.field(), a.entries(), a.rows(), vectors); };
  const double chain = static_cast<double>(std::min(a.rows(), a.cols())) / static_cast<double>(width);
  return chain * (1.5 * one_step(group_width(a.field(), width, workers)) + one_step(1));
}

// A wider block has fewer steps, but its generator takes longer, and no worker helps with that.
Index best_width(const SparseMatrix& a, Index least, Index workers) {
  const Field& field = a.field();
  const Index n = std::min(a.rows(), a.cols());
  const auto cycles = [&](Index width) {
    return step_cycles(a, width, workers) + generator_cycles(field, n, width) / std::sqrt(get_num_threads());
  };
  Index best = least;
  for (Index k = 2; k <= workers; ++k) {
    const Index width = k * padded_width(field, least);
    if (generator_bytes(field, n, width) < memory_limit() / 2 && cycles(width) < 0.9 * cycles(best)) best = width;
  }
  return best;
}

}  // namespace

Attempt widened_for_workers(const SparseMatrix& a, Attempt attempt, Index given) {
  const Index least = attempt.width + given;
  const double cycles = step_cycles(a, least, 1);
  attempt.width = remembered(
      cycles, [&](Writer& out) { write_all(out, "width", a.field(), a, least, given); },
      [&] { return best_width(a, least, Tasks::workers_for(cycles)) - given; },
      [&](Reader& in) { return std::max(attempt.width, in.count(largest_sparse_size)); });
  return attempt;
}

double wiedemann_cycles(const SparseMatrix& a, Index width) {
  const Index dimension = std::min(a.rows(), a.cols());
  const double steps = 2 * static_cast<double>(dimension) / static_cast<double>(width) + 5;
  return steps * sparse_cycles(a.field(), a.entries() + a.cols(), a.rows(), width) +
         generator_cycles(a.field(), dimension, width);
}

bool prefers_dense(const SparseMatrix& a, double products, double sparse_cycles, const SparseOptions& options) {
  if (options.algorithm != SparseAlgorithm::fastest) return options.algorithm == SparseAlgorithm::dense;
  const double bytes = a.field().matrix_bytes(static_cast<double>(a.rows()), static_cast<double>(a.cols()));
  // The dense methods hold about four matrices for each product that they cost.
  return (bytes < 1e7 || (2 + 4 * products) * bytes < memory_limit() / 2) &&
         products * a.field().product_cycles(a.rows(), std::min(a.rows(), a.cols()), a.cols()) <= sparse_cycles;
}

bool prefers_dense(const SparseMatrix& a, double products, const SparseOptions& options) {
  if (options.algorithm != SparseAlgorithm::fastest) return options.algorithm == SparseAlgorithm::dense;
  return std::min(a.rows(), a.cols()) == 0 || std::max(a.rows(), a.cols()) <= sparse_cutoffs.dense_size ||
         prefers_dense(a, products, wiedemann_cycles(a, usual_attempt(a).width), options);
}

void require_memory_for_proof(double bytes) {
  try {
    require_memory(bytes);
  } catch (const OutOfMemory& error) {
    throw OutOfMemory(std::string("the answer cannot be proved in the memory at hand: ") + error.what() +
                      ". With proof=False it needs far less, and the chance of an error is below 2^-64");
  }
}

}  // namespace sage_krylov
