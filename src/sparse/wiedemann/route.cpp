#include "sparse/wiedemann/route.hpp"

#include "sparse/cutoffs.hpp"
#include "sparse/wiedemann/generator.hpp"

namespace sage_krylov {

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
