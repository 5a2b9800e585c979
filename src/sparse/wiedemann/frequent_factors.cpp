#include "sparse/wiedemann/frequent_factors.hpp"

#include "dense/product.hpp"
#include "polymat/factoring.hpp"
#include "sparse/systems.hpp"

namespace sage_krylov {
namespace {

// The dimension of the kernel of the monic h(A) of degree d. A vector v of that kernel corresponds to the solution
// (v, A v, .., A^(d-1) v) of a sparse system of d times the size.
Index nullity(const Polynomial& h, const SparseMatrix& a, const SparseOptions& options) {
  const Index n = a.rows();
  const Index d = h.degree();
  const Matrix minus_one = negated(Matrix::identity(a.field(), 1));
  EntryList entries(a.field(), d * n, d * n);
  entries.reserve(d * (a.entries() + 2 * n));
  for (Index t = 0; t < d; ++t) {
    append_block(entries, t * n, t * n, a);
    for (Index i = 0; i < n; ++i) {
      if (t + 1 < d) entries.append(t * n + i, (t + 1) * n + i, minus_one);
      entries.append((d - 1) * n + i, t * n + i, h.coefficients().at(0, t));
    }
  }
  return d * n - rank(SparseMatrix(std::move(entries)), options);
}

// The lower powers are needed only to tell the orders apart.
Index least_exponent(Index highest, Goal goal) { return goal == Goal::all ? 1 : highest; }

}  // namespace

FrequentFactors::FrequentFactors(Polynomials chain, const Polynomial& common, Goal goal)
    : chain_(std::move(chain)), goal_(goal) {
  for (const SquarefreePart& part : squarefree_parts(common)) {
    for (Polynomial& g : irreducible_factors(part.factor)) {
      Index exponent = 0;
      for (Polynomial& f : chain_) {
        for (exponent = 0; (f % g).degree() < 0; ++exponent) f = f / g;
      }
      factors_.push_back({std::move(g), exponent});
    }
  }
}

Index FrequentFactors::weight(const Polynomial& f, Goal goal) {
  Index total = 0;
  for (const auto& [factor, highest] : squarefree_parts(f)) {
    for (const Polynomial& g : irreducible_factors(factor)) {
      for (Index e = least_exponent(highest, goal); e <= highest; ++e) total += e * g.degree() * e * g.degree();
    }
  }
  return total;
}

std::optional<Summands> FrequentFactors::summands(const SparseMatrix& a, const SparseOptions& options) const {
  Summands found = once_each(chain_);
  Index dimension = sum(degrees_of(chain_));
  for (const auto& [g, highest] : factors_) {
    // With k[e] as the dimension of the kernel of g(A)^e in units of deg g, k[e] - k[e - 1] orders are multiples of
    // g^e.
    Indices k(highest + 2);
    for (Index e = least_exponent(highest, goal_); e <= highest; ++e)
      k[e] = nullity(power(g, e), a, options) / g.degree();
    k[highest + 1] = k[highest];
    dimension += k[highest] * g.degree();
    for (Index e = 1; e <= highest; ++e) {
      const Index count = goal_ == Goal::all ? 2 * k[e] - k[e - 1] - k[e + 1]
                                             : (e == highest ? 1 : 0) + (e == 1 ? k[highest] - highest : 0);
      if (count > 0) found.push_back({power(g, e), count});
    }
  }
  return dimension == a.rows() ? std::optional(std::move(found)) : std::nullopt;
}

}  // namespace sage_krylov
