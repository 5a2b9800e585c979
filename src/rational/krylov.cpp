#include <algorithm>

#include "polymat/poly_matrix.hpp"
#include "rational/cutoffs.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"
#include "rational/iteration.hpp"
#include "rational/krylov.hpp"
#include "rational/lifting/divisors.hpp"

namespace sage_krylov {
namespace {

// Whether each chain ends where the indices say, by an elimination of the chains and of the next iterate of each.
bool chains_end_there(const RationalMatrix& a, const RationalMatrix& u, IndexSpan indices) {
  Indices counts(u.rows());
  Indices expected;
  for (Index j = 0, row = 0; j < std::ssize(indices); row += counts[j++]) {
    counts[j] = indices[j] + 1;
    for (Index t = 0; t < indices[j]; ++t) expected.push_back(row + t);
  }
  return row_rank_profile(iterate(ScaledMatrix(a), u, counts)) == expected;
}

// The greatest common divisor of the largest minors of x I - A, with the first j vectors as further rows, has the
// degree n less the dimension of their orbit. Modulo each prime it is the product of the later polynomials. So the
// second proof of divisors.hpp bounds that dimension from above, and any prime bounds it from below.
Indices indices_by_divisors(const RationalMatrix& a, const RationalMatrix& u) {
  double longest = 0;
  for (Index j = 0; j < u.rows(); ++j) longest = std::max(longest, u.row_bits(j));
  DivisorLifting lifting(a, {Topic::chain_polynomials, {u}});
  do {
    lifting.improve();
  } while (!lifting.proves_minors(longest * static_cast<double>(std::min(u.rows(), a.rows()))));
  return {lifting.degrees().begin(), lifting.degrees().end() - 1};
}

RationalMatrix lifted_iterates(const RationalMatrix& a, const RationalMatrix& u, IndexSpan counts,
                               KrylovAlgorithm algorithm) {
  const RationalMatrix m(ScaledMatrix(a).numerators);
  const Norm norm(a);
  double bits = 0;
  for (Index j = 0; j < u.rows(); ++j)
    bits = std::max(bits, u.row_bits(j) + static_cast<double>(counts[j] - 1) * norm.bits);
  Question question{Topic::iterates, {u}, {counts.begin(), counts.end()}};
  question.numbers.push_back(static_cast<Index>(algorithm));
  Lifting lifting(m, std::move(question));
  RationalMatrix result(lifting.integers_below(bits));
  for (Index j = 0, row = 0; j < u.rows(); ++j) {
    Integer denominator = u.denominators[j];
    for (Index t = 0; t < counts[j]; ++t, ++row, denominator = denominator * norm.denominator) {
      result.denominators[row] = denominator;
      result.to_lowest_terms(row);
    }
  }
  return result;
}

}  // namespace

// A prime can only make chains too short. So no proof is needed from the vector on whose chain completes the space.
Indices maximal_krylov_indices(const RationalMatrix& a, const RationalMatrix& u, KrylovAlgorithm algorithm) {
  require_vectors(a, u);
  Primes primes = Primes::witnesses();
  Indices guess = ask_one_prime(primes, a, [&](ConstView image) {
    return maximal_krylov_indices(image, image_of(u.numerators, *image.field), algorithm);
  });
  const Indices ranks = offsets_of(guess);
  const Index doubtful = std::ranges::lower_bound(ranks, a.rows()) - ranks.begin() - 1;
  if (doubtful <= 0) return guess;
  const bool is_short = ranks[doubtful] * ranks[doubtful] <= rational_cutoffs.short_orbit_ratio * a.rows();
  if (is_short && chains_end_there(a, u, std::span(guess).first(doubtful))) return guess;
  return indices_by_divisors(a, u);
}

RationalMatrix krylov_iterates(const RationalMatrix& a, const RationalMatrix& u, IndexSpan counts,
                               KrylovAlgorithm algorithm) {
  require_vectors(a, u);
  require_orders(counts, u.rows());
  double total = 0;
  for (const Index count : counts) total += static_cast<double>(count);
  require_memory(8 * total * static_cast<double>(a.rows() + 2));
  const bool is_exact = algorithm == KrylovAlgorithm::fastest || algorithm == KrylovAlgorithm::naive;
  return is_exact ? iterate(ScaledMatrix(a), u, counts) : lifted_iterates(a, u, counts, algorithm);
}

}  // namespace sage_krylov
