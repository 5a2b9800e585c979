#include "frobenius/sorted_generators.hpp"

#include <algorithm>
#include <map>

#include "dense/product.hpp"
#include "krylov/cutoffs.hpp"
#include "krylov/orbit.hpp"
#include "polymat/diagonal_smith.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// An irreducible q is rare if its exponent e in the characteristic polynomial is at most `keep`. Otherwise the first
// floor(e / (keep + 1)) + 1 layers of q are examined. The last of those has a dimension of at most `keep`.
struct Layers {
  Polynomial rare;    // the product of the rare q
  Matrix separators;  // row i holds the product of q^min(i, number of examined layers of q), over the other q
};

Layers layers_of(const Polynomial& characteristic, Index keep) {
  const std::vector<SquarefreePart> parts = squarefree_parts(characteristic);
  const Polynomial one = Polynomial::one(characteristic.field());
  Polynomial rare = one;
  for (const auto& [factor, exponent] : parts) {
    if (exponent <= keep) rare = rare * factor;
  }
  Polynomials separators{one};
  for (Index i = 0;; ++i) {
    Polynomial step = one;
    for (const auto& [factor, exponent] : parts) {
      if (exponent >= std::max<Index>(i, 1) * (keep + 1)) step = step * factor;
    }
    if (step.degree() == 0) break;
    separators.push_back(separators.back() * step);
  }
  Matrix rows(one.field(), std::ssize(separators), separators.back().degree() + 1);
  for (Index i = 0; i < rows.rows; ++i)
    copy(rows.block(i, 0, 1, separators[i].degree() + 1), separators[i].coefficients());
  return {std::move(rare), std::move(rows)};
}

// Returns s(A) of all the generators for the last separator s, then for the one before it, and so on.
Matrix separated(const Operator& a, ConstView generators, ConstView separators) {
  const Index m = generators.rows;
  const Matrix chains = iterate_fastest(a, generators, Indices(m, separators.cols), nullptr);
  Matrix list = Matrix::undefined(a.field, separators.rows * m, a.size);
  for (Index j = 0; j < m; ++j) {
    multiply(list.every(list.rows - m + j, -m, separators.rows), separators,
             chains.row_range(j * separators.cols, separators.cols));
  }
  return list;
}

// A generator enters a layer if its image there is independent of the images of the generators before it. Its height is
// the polynomial that has a factor q for each examined layer of q that it enters. A rare q divides the height once if
// the generator may be needed for the first layer of q.
Polynomials heights_of(const Operator& a, ConstView generators, const Layers& layers) {
  const Index m = generators.rows;
  const Matrix list = separated(a, generators, layers.separators);
  const Orbit orbit(a, Supply::rows_of(list), krylov_cutoffs.probe_length, nullptr);
  const ChainForm form = orbit.form();
  const Indices starts = offsets_of(form.lengths);
  Polynomials heights(m, Polynomial::one(a.field));
  for (Index row = 0, chain = 0; row < list.rows; ++row) {
    if (orbit.lengths()[row] == 0) continue;
    const Polynomial f = form.order(chain++, starts);
    heights[row % m] = heights[row % m] * (row < m ? gcd(layers.rare % f, f) : f);
  }
  return heights;
}

// The rows of `vectors` form groups of counts[0], counts[1], .. rows. Each row has a modulus, and those of one group
// are coprime. This returns one vector for each group. In the layers of each q that divides a modulus, that vector is a
// nonzero multiple of the row with that modulus. The rows are glued in pairs, since for rows u and v with the moduli f
// and g, the vector u g(A) + v f(A) does that.
Matrix glued(const Operator& a, Matrix vectors, Polynomials moduli, Indices counts) {
  while (vectors.rows > std::ssize(counts)) {
    Polynomials factors;
    Polynomials products;
    Indices targets;
    for (Index& count : counts) {
      const Index first = std::ssize(factors);
      for (Index i = 0; i < count; ++i) {
        const Index partner = i % 2 == 0 ? i + 1 : i - 1;
        factors.push_back(partner < count ? moduli[first + partner] : Polynomial::one(a.field));
        if (i % 2 == 0) products.push_back(moduli[first + i] * factors.back());
        targets.push_back(std::ssize(products) - 1);
      }
      count = ceil_div(count, 2);
    }
    Indices lengths = degrees_of(factors);
    for (Index& length : lengths) ++length;
    const Matrix chains = iterate_fastest(a, vectors, lengths, nullptr);
    vectors = Matrix(a.field, std::ssize(products), a.size);
    for (Index i = 0, start = 0; i < std::ssize(factors); start += lengths[i++])
      multiply(vectors.row(targets[i]), factors[i].coefficients(), chains.row_range(start, lengths[i]), Update::add);
    moduli = std::move(products);
  }
  return vectors;
}

struct Ranking {
  Matrix vectors;
  Polynomials heights;
};

// Returns new generators. For each q, the first of them acts like the generator that has the highest power of q in its
// height, the second like the one with the next highest power, and so on.
Ranking ranked(const Operator& a, ConstView generators, const Polynomials& heights) {
  Indices sources;
  Polynomials nontrivial;
  for (Index j = 0; j < generators.rows; ++j) {
    if (heights[j].degree() == 0) continue;
    sources.push_back(j);
    nontrivial.push_back(heights[j]);
  }
  Smith smith = smith_form(nontrivial);
  std::ranges::reverse(smith.invariants);
  std::ranges::reverse(smith.generators);
  Indices rows;
  Polynomials moduli;
  Indices counts;
  for (const std::vector<Term>& terms : smith.generators) {
    std::map<Index, Polynomial> by_source;
    for (const auto& [source, multiplier] : terms) {
      Polynomial& modulus = by_source.try_emplace(source, Polynomial::one(a.field)).first->second;
      modulus = modulus * (nontrivial[source] / multiplier);
    }
    for (auto& [source, modulus] : by_source) {
      rows.push_back(sources[source]);
      moduli.push_back(std::move(modulus));
    }
    counts.push_back(std::ssize(by_source));
  }
  return {glued(a, gather_rows(generators, rows), std::move(moduli), std::move(counts)), std::move(smith.invariants)};
}

}  // namespace

// Each pass puts the second half of the generators in their final places. The next pass works in the orbit of the first
// half, and `characteristic` is the characteristic polynomial of A on that orbit.
SortedGenerators sorted_generators(const ChainForm& form) {
  const Phase phase("sorting the generators");
  const ChainOperator a(form);
  Polynomial characteristic = form.characteristic_polynomial();
  Matrix generators = form.generators();
  Matrix placed(a.field, 0, a.size);
  Index passes = 0;
  for (; generators.rows > 1; ++passes) {
    const Index half = ceil_div(generators.rows, 2);
    const Ranking ranking = ranked(a, generators, heights_of(a, generators, layers_of(characteristic, half)));
    const Index keep = std::min(half, ranking.vectors.rows);
    for (Index j = keep; j < ranking.vectors.rows; ++j) characteristic = characteristic / ranking.heights[j];
    placed = stacked(ranking.vectors.rows_from(keep), placed);
    generators = Matrix(ranking.vectors.row_range(0, keep));
  }
  return {stacked(generators, placed), passes};
}

}  // namespace sage_krylov
