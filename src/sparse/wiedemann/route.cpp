#include "sparse/wiedemann/route.hpp"

#include <cmath>

#include "runtime/threads.hpp"
#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/generator.hpp"

namespace sage_krylov {
namespace {

double step_cycles(const SparseMatrix& a, Index width) {
  return sparse_cycles(a.field(), a.entries(), a.rows(), width);
}

// Returns the number of vectors, and of the projections for each. With more of either there are fewer steps, but the
// generator takes longer, and no worker helps with that. Nor can they share the one vector of the last stage.
Indices best_block(const SparseMatrix& a, Index least, Index workers) {
  const Field& field = a.field();
  const Index n = std::min(a.rows(), a.cols());
  const double pace = workers > 1 && has_mostly_small_values(a) ? costs::small_values : 1;
  const double serial = costs::serial_generator / std::sqrt(get_num_threads());
  Indices best{least, 0};
  double best_cycles = INFINITY;
  for (Index k = 1; k <= workers && workers > 1; ++k) {
    const Index width = k == 1 ? least : k * padded_width(field, least);
    if (k > 1 && generator_bytes(field, n, width) > memory_limit() / 2) break;
    for (const double each : {1.0, 3.0}) {
      const double step = (1 + 1 / each) * step_cycles(a, group_width(field, width, workers)) +
                          costs::single_step * step_cycles(a, least);
      const double generator = (1 + each) / 2 * serial * generator_cycles(field, n, width);
      const double cycles = static_cast<double>(n) / static_cast<double>(width) * pace * step + generator;
      if (cycles < best_cycles) best = {width, static_cast<Index>(each)};
      best_cycles = std::min(best_cycles, cycles);
    }
  }
  return best;
}

}  // namespace

Attempt widened_for_workers(const SparseMatrix& a, Attempt attempt, ConstView given) {
  const Index least = attempt.width + given.rows;
  const Index steps = 2 * std::min(a.rows(), a.cols()) / least;
  const double cycles = static_cast<double>(steps) * step_cycles(a, least);
  const Indices block = remembered(
      cycles, [&](Writer& out) { write_all(out, "width", a.field(), a, given, least); },
      [&] { return best_block(a, least, Tasks::workers_for(cycles)); },
      [&](Reader& in) {
        Indices stored = in.numbers();
        require_intact(stored.size() == 2 && stored[0] >= least && stored[0] <= largest_sparse_size && stored[1] <= 3);
        return stored;
      });
  attempt.width = block[0] - given.rows;
  attempt.projections = block[1];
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
