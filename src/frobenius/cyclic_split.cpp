#include "frobenius/cyclic_split.hpp"

#include <bit>

#include "dense/product.hpp"
#include "frobenius/division.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

struct Round {
  Index size;
  Indices generators;  // the coordinate of the generator of each chain that came apart
  Indices coupled;     // the coordinates of the other chains
  std::optional<Orbit> next;
};

// Whether each chain has a term in another's tail, or another in its own.
std::vector<bool> couplings(const ChainForm& form, IndexSpan starts) {
  const Index m = form.tails.rows;
  std::vector<bool> coupled(m);
  for (Index j = 0, free = 0; j < m; ++j) {
    poll();
    const ConstView earlier = form.tails.block(j, 0, 1, starts[j]);
    if (is_zero(earlier)) continue;
    coupled[j] = true;
    while (free < j && coupled[free]) ++free;
    for (Index i = free; i < j; ++i) {
      if (!coupled[i]) coupled[i] = !is_zero(earlier.col_range(starts[i], form.lengths[i]));
    }
  }
  return coupled;
}

// Removes the uncoupled chains from `form`. In even rounds the space is that of its transpose, where the last vector
// of a chain generates it.
Round set_aside(ChainForm& form, Polynomials& orders, bool transposed) {
  const Indices starts = offsets_of(form.lengths);
  const std::vector<bool> coupled = couplings(form, starts);
  Round round{form.tails.cols, {}, {}, {}};
  Indices remaining;
  for (Index j = 0; j < form.tails.rows; ++j) {
    if (coupled[j]) {
      remaining.push_back(j);
      for (Index t = starts[j]; t < starts[j + 1]; ++t) round.coupled.push_back(t);
    } else {
      round.generators.push_back(transposed ? starts[j + 1] - 1 : starts[j]);
      orders.push_back(form.order(j, starts));
    }
  }
  if (!round.generators.empty())
    form = {pick(form.lengths, remaining), gather_cols(gather_rows(form.tails, remaining), round.coupled)};
  return round;
}

// The unit upper triangular matrix of the binomial coefficients C(j, i).
Matrix binomials(const Field& field, Index m) {
  const Matrix pascal = Matrix::identity(field, m);
  for (Index j = 1; j < m; ++j) {
    copy(pascal.block(j, 0, 1, j), pascal.block(j - 1, 0, 1, j));
    add(pascal.block(j, 1, 1, j - 1), pascal.block(j - 1, 0, 1, j - 1));
  }
  return transposed(pascal);
}

// Between banded forms a factor moves by one chain a round. Binomial sums of the generators reach all chains at once.
Matrix dual_generators(const ChainForm& form, bool mix) {
  const Field& field = *form.tails.field;
  const Index m = form.tails.rows;
  Matrix generators(field, m, form.tails.cols);
  scatter_cols(generators, mix ? binomials(field, m) : Matrix::identity(field, m),
               pick(chain_ends(form.lengths), decreasing_order(form.lengths)));
  return generators;
}

// `generators` are those of what the last round left coupled.
Matrix pull_back(std::vector<Round>& rounds, Matrix generators) {
  for (; !rounds.empty(); rounds.pop_back()) {
    const Round& round = rounds.back();
    if (round.next)
      generators = rounds.size() % 2 == 0 ? round.next->lift(generators) : round.next->lift_dual(generators);
    const Index own = std::ssize(round.generators);
    Matrix all(*generators.field, own + generators.rows, round.size);
    for (Index i = 0; i < own; ++i) set_entry(all, i, round.generators[i], 1);
    scatter_cols(all.rows_from(own), generators, round.coupled);
    generators = std::move(all);
  }
  return generators;
}

// Whether the number is the first at which to mix, times a power of two.
bool may_mix(Index round) {
  return round % cutoffs.first_mixing == 0 &&
         std::has_single_bit(static_cast<std::size_t>(round / cutoffs.first_mixing));
}

}  // namespace

std::optional<CyclicSum> split_cyclic(const ChainForm& first, bool with_generators, Index most_rounds, Random* random) {
  const Phase phase("splitting into cyclic subspaces");
  ChainForm form{first.lengths, Matrix(ConstView(first.tails))};
  CyclicSum sum;
  std::vector<Round> rounds;
  for (Index chains_before = form.tails.rows; sum.rounds <= most_rounds; ++sum.rounds) {
    if (!with_generators) rounds.clear();
    rounds.push_back(set_aside(form, sum.orders, sum.rounds % 2 == 0));
    const Index chains = form.tails.rows;
    // Division gives generators of the form itself, which is the space in odd rounds. The orders hold for either.
    if (chains == 0 || sum.rounds % 2 == 1 || !with_generators) {
      if (std::optional<Matrix> divided = generators_by_division(form)) {
        const Indices starts = offsets_of(form.lengths);
        for (Index j = 0; j < chains; ++j) sum.orders.push_back(form.order(j, starts));
        if (with_generators) sum.generators = pull_back(rounds, std::move(*divided));
        sum.keeps_chains = sum.rounds == 1 && chains == 0;
        return sum;
      }
    }
    // Mixing is tried when the chains have not halved, at ever longer intervals, which keeps the bound on the rounds.
    const bool mix = may_mix(sum.rounds) && 2 * chains > std::exchange(chains_before, chains) && random == nullptr;
    const Matrix generators = dual_generators(form, mix);
    form = rounds.back()
               .next.emplace(DualChainOperator(form), Supply::rows_of(generators), cutoffs.probe_length, random)
               .form();
  }
  return std::nullopt;
}

}  // namespace sage_krylov
