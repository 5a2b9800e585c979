// The choices that rest on estimates of time: between block Wiedemann and a dense copy, and of the width for workers.
#pragma once

#include "sparse/options.hpp"
#include "sparse/wiedemann/attempt.hpp"

namespace sage_krylov {

// Estimates the cycles of one attempt with that many vectors.
double wiedemann_cycles(const SparseMatrix& a, Index width);

// Returns the attempt with the width that suits the workers of a long run, if it has the given vectors besides. A
// checkpoint keeps the choice.
Attempt widened_for_workers(const SparseMatrix& a, Attempt attempt, ConstView given);

// Whether to work on a dense copy, if that takes as long as this many products of matrices, and the alternative takes
// that many cycles.
bool prefers_dense(const SparseMatrix& a, double products, double sparse_cycles, const SparseOptions& options);
// The same if the alternative is the usual attempt.
bool prefers_dense(const SparseMatrix& a, double products, const SparseOptions& options);

// Throws OutOfMemory, with the advice to do without a proof, unless that many bytes can be had.
void require_memory_for_proof(double bytes);

}  // namespace sage_krylov
