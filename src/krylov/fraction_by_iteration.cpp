// The function krylov_fraction. All the vectors are iterated together, and the relation that ends the chain of vector j
// is row j of the denominator T. That row has the length of the chain as its degree. Its leading coefficient is 1 in
// column j and 0 in the later columns, so T is row reduced.
#include <algorithm>
#include <optional>

#include "dense/cutoffs.hpp"
#include "dense/product.hpp"
#include "krylov/chain_block.hpp"
#include "krylov/cutoffs.hpp"
#include "krylov/fraction.hpp"
#include "krylov/iteration_costs.hpp"
#include "krylov/keller_gehrig.hpp"
#include "krylov/orbit.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Returns nothing if a chain is still live after `limit` steps.
std::optional<PolyMatrix> denominator(const Operator& a, ConstView u, Index limit) {
  const Index m = u.rows;
  const Index capacity = a.size + a.size / krylov_cutoffs.spare_fraction + m + dense_cutoffs.batch_rows;
  Echelon echelon(a.field, a.size, capacity);
  ChainBlock block(a, echelon, capacity);
  for (block.start(u); block.live() > 0; block.advance()) {
    if (block.age() >= limit) return std::nullopt;
  }
  const Indices degrees = block.lengths();
  const Indices starts = offsets_of(degrees);
  Indices lengths = degrees;
  for (Index& length : lengths) ++length;
  const Matrix tails = negated(block.tails(index_range(0, m)));
  PolyMatrix t(a.field, lengths, m);
  for (Index degree = 0; degree <= largest(degrees); ++degree) {
    poll();
    Indices chains = index_range(0, m);
    std::erase_if(chains, [&](Index j) { return degrees[j] <= degree; });
    Indices places = pick(starts, chains);
    for (Index& place : places) place += degree;
    for (Index j = 0; j < m; ++j) {
      if (degrees[j] >= degree) scatter_cols(t.row(j).row(degree), gather_cols(tails.row(j), places), chains);
      if (degrees[j] == degree) set_entry(t.row(j), degree, j, 1);
    }
  }
  return t;
}

// Returns the coefficients of S, one row after another. Since S (xI - A) = T U, each coefficient of a row of S is the
// next higher one times A, plus the next higher coefficient of T U.
Matrix numerator(const Operator& a, ConstView u, const PolyMatrix& t, IndexSpan degrees) {
  const Indices order = decreasing_order(degrees);
  const Indices starts = offsets_of(degrees);
  const std::unique_ptr<Multiplier> vectors = a.field.prepare(u);
  Matrix result = Matrix::undefined(a.field, starts.back(), a.size);
  Matrix higher(a.field, 0, a.size);
  for (Index degree = largest(degrees), live = 0; degree > 0; --degree) {
    report_progress(largest(degrees) - degree, largest(degrees));
    while (live < u.rows && degrees[order[live]] >= degree) ++live;
    const Matrix terms = Matrix::undefined(a.field, live, u.rows);
    for (Index i = 0; i < live; ++i) copy(terms.row(i), t.row(order[i]).row(degree));
    Matrix current(a.field, live, a.size);
    a.apply(current.row_range(0, higher.rows), higher);
    vectors->multiply(current, terms, Update::add);
    for (Index i = 0; i < live; ++i) copy(result.row(starts[order[i]] + degree - 1), current.row(i));
    higher = std::move(current);
  }
  return result;
}

// The denominator and the numerator each take up to n iterates.
bool long_chains_gain(const Operator& a, Index m) {
  const Index n = a.size;
  return gains_by_compression({a, n, ceil_div(2 * n, m), m},
                              elimination_cycles(a) + a.field.product_cycles(n + m, n, n));
}

// If there is a compression, then `a` and `u` are given in its coordinates.
Fraction with_numerator(const Operator& a, ConstView u, PolyMatrix t, const Compression* compression) {
  Indices degrees = t.lengths();
  for (Index& degree : degrees) --degree;
  Matrix s = numerator(a, u, t, degrees);
  if (compression != nullptr) s = compression->lift(s);
  return {{std::move(s), degrees}, std::move(t)};
}

}  // namespace

Fraction krylov_fraction(ConstView a, ConstView u) {
  require_vectors(a, u);
  const Phase phase("iteration for the fraction");
  const DenseOperator dense(a);
  const bool may_gain = u.rows > 0 && may_compress(dense) && long_chains_gain(dense, u.rows);
  if (std::optional<PolyMatrix> t = denominator(dense, u, may_gain ? usual_probe(a.rows) : no_limit))
    return with_numerator(dense, u, std::move(*t), nullptr);
  Random padding(1);
  const Compression compression(dense, u.row(0), &padding);
  const Matrix coordinates = compression.coordinates(u);
  std::optional<PolyMatrix> t = denominator(compression.module(), coordinates, no_limit);
  if (!t) throw std::logic_error("an iteration without a limit has stopped early");
  return with_numerator(compression.module(), coordinates, std::move(*t), &compression);
}

}  // namespace sage_krylov
