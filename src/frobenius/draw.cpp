#include "frobenius/draw.hpp"

#include <limits>

#include "dense/product.hpp"
#include "frobenius/coprime_part.hpp"
#include "frobenius/cutoffs.hpp"
#include "polymat/diagonal_smith.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Supplies `drawn` pseudo-random vectors, and then the unit vectors. Each pseudo-random vector depends only on `seed`
// and on its own position, so it does not matter how many are asked for at once.
Supply spanning_vectors(const Field& field, Index n, Index drawn, std::uint64_t seed) {
  return {drawn + n, [&field, n, drawn, seed](Index first, Index count) {
            Matrix vectors(field, count, n);
            for (Index i = first; i < first + count; ++i) {
              if (i < drawn) {
                copy(vectors.row(i - first), Random(Random(seed + i).next()).matrix(field, 1, n));
              } else {
                set_entry(vectors, i - first, i - drawn, 1);
              }
            }
            return vectors;
          }};
}

// Puts the chains in the order of the invariant factors.
Matrix permute_chains(Matrix chains, IndexSpan lengths, const Smith& smith) {
  const Indices starts = offsets_of(lengths);
  Indices rows;
  for (const auto& terms : smith.generators) {
    for (Index t = starts[terms[0].source]; t < starts[terms[0].source + 1]; ++t) rows.push_back(t);
  }
  permute_rows(chains, rows);
  return chains;
}

// The generators of the invariant factors, from the chains of the cyclic summands.
Matrix merge_chains(ConstView chains, IndexSpan lengths, const Smith& smith) {
  const Indices starts = offsets_of(lengths);
  const Matrix coordinates(*chains.field, std::ssize(smith.generators), chains.rows);
  for (Index i = 0; i < coordinates.rows; ++i) {
    for (const auto& [source, multiplier] : smith.generators[i]) {
      add(coordinates.block(i, starts[source], 1, multiplier.degree() + 1), multiplier.coefficients());
    }
  }
  return product(coordinates, chains);
}

std::optional<CyclicSum> split(const ChainForm& form, bool with_generators, Index most_rounds, Random* random) {
  const CoprimePart part(form);
  if (!part.is_worthwhile()) return split_cyclic(form, with_generators, most_rounds, random);
  std::optional<CyclicSum> sum = split_cyclic(part.quotient(), with_generators, most_rounds, random);
  if (sum) part.complete(*sum, with_generators);
  return sum;
}

// Whether iterates are cheaper in `form` than under `a`, and no compression can do much better. A compression has at
// least one chain for each invariant factor, and the rows of `generators` are one for each.
bool is_best_form(const ChainForm& form, const Operator& a, ConstView generators) {
  const Index chains = form.tails.rows;
  return generators.rows > std::max(chains / 2, 2 * Compression::width(a.field, a.size)) &&
         a.cost(generators.rows_from(generators.rows - 1)) > chains;
}

// Returns the generators of the invariant factors, in the coordinates of `form`.
Matrix final_generators(const ChainForm& form, CyclicSum sum, const Smith& smith, Random* random) {
  const Indices lengths = degrees_of(sum.orders);
  if (smith.only_permutes()) return permute_chains(std::move(sum.generators), Indices(lengths.size(), 1), smith);
  return merge_chains(iterate_fastest(ChainOperator(form), sum.generators, lengths, random), lengths, smith);
}

}  // namespace

Draw::Draw(ConstView matrix, std::uint64_t number)
    : number_(number),
      padding_(number),
      dense_(std::make_unique<DenseOperator>(matrix)),
      orbit_(*dense_, spanning_vectors(*matrix.field, matrix.rows, number == 0 ? 0 : matrix.rows + 16, number << 40U),
             frobenius_cutoffs.spanning_probe, random()),
      form_(orbit_.form()) {
  if (orbit_.compression() != nullptr) dense_.reset();
}

std::optional<FrobeniusForm> Draw::finish(bool with_basis) {
  // Later draws are given more rounds, so that the Las Vegas algorithm ends whatever it draws.
  const Index most_rounds = number_ == 0 ? std::numeric_limits<Index>::max()
                                         : frobenius_cutoffs.rounds_per_draw + static_cast<Index>(number_) - 1;
  std::optional<CyclicSum> sum = split(form_, with_basis, most_rounds, random());
  if (!sum) return std::nullopt;
  Smith smith = smith_form(sum->orders);
  const Index rounds = sum->rounds;
  Matrix basis = with_basis ? basis_for(std::move(*sum), smith) : Matrix();
  return FrobeniusForm{std::move(smith.invariants), std::move(basis), rounds};
}

Matrix Draw::basis_for(CyclicSum sum, const Smith& smith) {
  if (sum.keeps_chains && smith.only_permutes()) return permute_chains(orbit_.basis(), degrees_of(sum.orders), smith);
  std::optional<Phase> phase("chains of the generators");
  const Indices lengths = degrees_of(smith.invariants);
  const Matrix coordinates = final_generators(form_, std::move(sum), smith, random());
  const Matrix generators = product(coordinates, orbit_.working_basis());
  if (dense_) {
    // The first chain usually stays as it is, and becomes the last.
    const ConstView first = orbit_.working_basis().row_range(0, form_.lengths[0]);
    if (lengths.back() != first.rows || !equal(generators.rows_from(generators.rows - 1), first.row(0))) {
      if (is_best_form(form_, *dense_, generators))
        return product(iterate(ChainOperator(form_), coordinates, lengths), orbit_.working_basis());
      return iterate_fastest(*dense_, generators, lengths, random());
    }
    const IndexSpan others = std::span(lengths).first(lengths.size() - 1);
    return stacked(iterate_fastest(*dense_, generators.row_range(0, generators.rows - 1), others, random()), first);
  }
  const Compression& compression = *orbit_.compression();
  const std::optional<DroppedChains> dropped = compression.dropped_chains(generators, lengths);
  const Matrix chains = dropped ? Matrix() : iterate_fastest(compression.module(), generators, lengths, random());
  phase.reset();
  return dropped ? compression.lift_chains(*dropped) : compression.lift_chains(chains, lengths);
}

}  // namespace sage_krylov
