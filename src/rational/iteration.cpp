#include <bit>

#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/iteration.hpp"

namespace sage_krylov {

RationalMatrix iterate(const ScaledMatrix& a, const RationalMatrix& vectors, IndexSpan counts,
                       const RationalMatrix* added) {
  const Phase phase("exact iteration");
  const Indices order = decreasing_order(counts);
  const Indices starts = pick(offsets_of(counts), order);
  RationalMatrix result(sum(counts), vectors.cols());
  RationalMatrix block = gather_rows(vectors, order);
  const Index longest = largest(counts);
  for (Index step = 0, live = block.rows(), left = result.rows(); step < longest; ++step, left -= live) {
    report_progress(step, longest);
    while (counts[order[live - 1]] <= step) --live;
    if (live < block.rows()) block = gather_rows(block, index_range(0, live));
    if (step > 0) block = product(block, a);
    // The rows that are still to come are expected to be at least as long as these.
    if (std::has_single_bit(static_cast<std::size_t>(step)))
      require_integer_memory(static_cast<double>(left * block.cols()), block.numerators.mean_bits());
    for (Index i = 0; i < live; ++i) {
      if (added != nullptr && step > 0) block.add_multiple(i, Integer(1), Integer(1), *added, starts[i] + step);
      result.copy_row(starts[i] + step, block, i);
    }
  }
  return result;
}

// Horner's rule would multiply the coefficients by A too, and those of a high power are far longer than the iterates.
RationalMatrix apply(const ScaledMatrix& a, const RationalPolynomial& f, const RationalMatrix& vectors) {
  const Phase phase("exact evaluation");
  RationalMatrix result(vectors.rows(), vectors.cols());
  RationalMatrix iterates = vectors;
  const Integer one(1);
  require_integer_memory(static_cast<double>(result.rows() * result.cols()), f.bits());
  for (Index t = 0; t <= f.degree(); ++t) {
    report_progress(t, f.degree() + 1);
    if (t > 0) iterates = product(iterates, a);
    for (Index i = 0; i < result.rows(); ++i) result.add_multiple(i, f.numerator(t), one, iterates, i);
  }
  for (Index i = 0; i < result.rows(); ++i, poll()) {
    result.denominators[i] = result.denominators[i] * f.denominator();
    result.to_lowest_terms(i);
  }
  return result;
}

RationalMatrix reversed_chains(const RationalMatrix& chains, IndexSpan lengths) {
  Indices rows;
  for (const Index length : lengths) {
    for (Index t = std::ssize(rows) + length - 1, left = length; left > 0; --left) rows.push_back(t--);
  }
  return gather_rows(chains, rows);
}

}  // namespace sage_krylov
