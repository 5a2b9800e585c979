#include "krylov/iteration_costs.hpp"

#include <algorithm>
#include <cmath>

#include "dense/cutoffs.hpp"
#include "krylov/chain_lift.hpp"
#include "krylov/compression.hpp"
#include "krylov/cutoffs.hpp"
#include "runtime/cpu.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

double bytes_of(const Field& field, Index rows, Index cols) {
  return field.matrix_bytes(static_cast<double>(rows), static_cast<double>(cols));
}

}  // namespace

Iteration iteration_for(const Operator& a, ConstView vectors, IndexSpan counts) {
  const auto longest = std::ranges::max_element(counts);
  return {a, a.cost(vectors.row(longest - counts.begin())), *longest, ceil_div(sum(counts), *longest)};
}

// A step for few rows takes at least the time to read the operator, which is longer if that does not stay in the cache.
double stepping_cycles(const Iteration& work) {
  const Field& field = work.a.field;
  const Index n = work.a.size;
  const double bytes = field.prepared_bytes(work.cost, n);
  double step =
      std::max(field.prepared_cycles(work.rows, work.cost, n), costs::read_byte * bytes_of(field, work.cost, n));
  const double waiting = costs::slowly_read_byte * std::max(0.0, bytes - fast_cache_bytes()) +
                         (2 * bytes > last_cache_bytes() ? costs::uncached_byte * bytes : 0);
  if (waiting > 0) step = std::max(step, field.prepared_cycles(1, work.cost, n) + waiting);
  // An operator that is not a dense matrix also moves the coordinates.
  if (work.cost < n)
    step += costs::iteration_step + costs::gathered_entry * static_cast<double>(work.rows * work.cost) +
            bytes_of(field, work.rows, n);
  return static_cast<double>(work.steps) * (step + costs::iteration_step);
}

double doubling_cycles(const Iteration& work) {
  const Field& field = work.a.field;
  const Index n = work.a.size;
  // The last doubling needs no square, but one product turns the operator into a matrix.
  const double doublings = std::ceil(std::log2(static_cast<double>(work.steps)));
  return doublings *
             (field.product_cycles(n, n, n) + costs::doubling_step + costs::doubling_byte * bytes_of(field, n, n)) +
         field.product_cycles(work.steps * work.rows, n, n) +
         costs::doubling_byte * bytes_of(field, work.steps * work.rows, n);
}

bool gains_by_compression(const Iteration& work, double other_cycles) {
  const Index n = work.a.size;
  const Index width = Compression::width(work.a.field, n);
  if (work.cost <= krylov_cutoffs.compression_gain * width) return false;
  // Threads only help much with long steps.
  const double block = stepping_cycles({work.a, work.cost, ceil_div(n, width), width});
  const auto threads = static_cast<double>(threads_for(block));
  const auto shared = [&](double cycles, Index steps) {
    return cycles /
           std::clamp(cycles / static_cast<double>(steps) / runtime_cutoffs.cycles_to_start_thread, 1.0, threads);
  };
  const double compressed =
      shared(block, ceil_div(n, width)) + other_cycles + stepping_cycles({work.a, width, work.steps, work.rows});
  return krylov_cutoffs.compression_weight * compressed <
         std::min(shared(stepping_cycles(work), work.steps), doubling_cycles(work) / threads);
}

bool may_compress(const Operator& a) {
  return a.size > 0 && bytes_of(a.field, a.size, a.size) >= a.field.tuning().compression_bytes;
}

double elimination_cycles(const Operator& a) {
  return costs::elimination_products * a.field.product_cycles(a.size, a.size, a.size) +
         costs::eliminated_row * static_cast<double>(a.size) +
         costs::eliminated_byte * bytes_of(a.field, a.size, a.size);
}

double lift_cycles(const Iteration& work) {
  const Index n = work.a.size;
  const Index width = Compression::width(work.a.field, n);
  const LiftShape shape{work.a.field, n, width, ceil_div(n, width), work.rows, work.steps};
  return std::min(work.a.field.product_cycles(work.steps * work.rows, n, n), chain_lift_for(shape).cycles);
}

}  // namespace sage_krylov
