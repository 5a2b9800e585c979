// The generator for an invariant factor f may be any vector in the kernel of f(A) whose chain is independent of the
// chains of the larger factors. So the generators are chosen from the last to the first, as small combinations of
// vectors that span this kernel. They lie in the kernel exactly, and one prime proves that their chains are
// independent.
#include <algorithm>

#include "dense/entries.hpp"
#include "dense/fields/random.hpp"
#include "dense/product.hpp"
#include "frobenius/power.hpp"
#include "krylov/krylov.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"
#include "rational/frobenius.hpp"
#include "rational/iteration.hpp"
#include "rational/lifting/primes.hpp"
#include "rational/power.hpp"

namespace sage_krylov {
namespace {

// Spans the kernel of f(A). Let h be the part of f that has the same exponents in the minimal polynomial. The rows of
// c(A) span the kernel of h(A), where the cofactor c is the minimal polynomial divided by h. The kernel for the rest of
// f is found by elimination.
class KernelSpan {
 public:
  KernelSpan(const RationalMatrix& a, const RationalPolynomial& f, const RationalPolynomial& minimal)
      : kernel_(0, a.rows()) {
    RationalPolynomial h = f;
    for (RationalPolynomial common = gcd(h, minimal / f); common.degree() > 0; common = gcd(h, common)) h = h / common;
    // The entries grow with the degree of c, and in an elimination with about the square of the degree of h.
    if (minimal.degree() - h.degree() > h.degree() * h.degree()) h = RationalPolynomial::monomial(0);
    if (h.degree() > 0) cofactor_ = minimal / h;
    if (h.degree() < f.degree()) kernel_ = left_kernel(evaluate(a, f / h));
  }

  // The number of spanning vectors.
  [[nodiscard]] Index size() const { return units() + kernel_.rows(); }

  [[nodiscard]] std::optional<Matrix> vectors_modulo(ConstView a) const {
    const std::optional<Polynomial> c = image_of(cofactor_, *a.field);
    if (!c) return std::nullopt;
    Matrix kernel = image_of(kernel_.numerators, *a.field);
    return units() == 0 ? std::move(kernel) : stacked(evaluate(a, *c), kernel);
  }

  [[nodiscard]] RationalMatrix combinations(const ScaledMatrix& a, const RationalMatrix& coefficients) const {
    const RationalMatrix columns = transposed(coefficients);
    const auto part = [&](Index first, Index count) {
      return transposed(gather_rows(columns, index_range(first, count)));
    };
    RationalMatrix rows = product(part(units(), kernel_.rows()), kernel_);
    if (units() > 0) rows = signed_sum(std::move(rows), 1, apply(a, cofactor_, part(0, units())));
    for (Index i = 0; i < rows.rows(); ++i) rows.make_primitive(i, 1);
    return rows;
  }

 private:
  [[nodiscard]] Index units() const { return cofactor_.degree() < 0 ? 0 : kernel_.cols(); }

  RationalPolynomial cofactor_;  // zero if it is not used
  RationalMatrix kernel_;
};

// The first attempt offers the spanning vectors themselves. Later ones combine them, with coefficients that are not
// zero and whose range grows.
RationalMatrix candidates(Index attempt, Index count, Index size, Random& random) {
  if (attempt == 0) return RationalMatrix::identity(size);
  const std::uint64_t range = std::uint64_t{1} << std::min<Index>(attempt - 1, 40);
  RationalMatrix coefficients(count + 8, size);
  for (fmpz& x : std::span(coefficients.numerators.row(0), coefficients.rows() * size)) {
    const std::uint64_t bits = random.next();
    fmpz_set_si(&x, static_cast<Index>(1 + (bits >> 1U) % range) * (bits % 2 == 0 ? 1 : -1));
  }
  return coefficients;
}

// Returns the positions of the first candidates whose chains have the full length, up to the first that is cut short.
Indices full_chains(ConstView a, const RationalMatrix& chosen, IndexSpan lengths, ConstView candidates, Index length) {
  const Indices found = maximal_krylov_indices(a, stacked(image_of(chosen.numerators, *a.field), candidates));
  if (!std::equal(lengths.begin(), lengths.end(), found.begin())) return {};
  Indices positions;
  for (Index i = 0; i < candidates.rows; ++i) {
    if (const Index own = found[chosen.rows() + i]; own == length) {
      positions.push_back(i);
    } else if (own > 0) {
      break;
    }
  }
  return positions;
}

}  // namespace

RationalMatrix frobenius_generators(const RationalMatrix& a, const RationalPolynomials& invariants) {
  const Phase phase("choice of the generators");
  const ScaledMatrix scaled(a);
  Primes primes = Primes::witnesses();
  Random random(1);
  RationalMatrix chosen(0, a.rows());
  Indices lengths;
  Indices order;
  for (Index end = std::ssize(invariants), first = end; end > 0; end = first) {
    const RationalPolynomial& f = invariants[end - 1];
    while (first > 0 && invariants[first - 1].degree() == f.degree()) --first;
    const KernelSpan span(a, f, invariants.back());
    const Indices places = index_range(chosen.rows(), end - first);
    order.insert(order.begin(), places.begin(), places.end());
    for (Index attempt = 0; chosen.rows() <= places.back(); ++attempt) {
      const RationalMatrix coefficients = candidates(attempt, places.back() + 1 - chosen.rows(), span.size(), random);
      const Indices good = ask_one_prime(primes, a, [&](ConstView image) {
        const std::optional<Matrix> vectors = span.vectors_modulo(image);
        if (!vectors) return Indices{};
        const Matrix offered = product(image_of(coefficients.numerators, *image.field), *vectors);
        return full_chains(image, chosen, lengths, offered, f.degree());
      });
      if (good.empty()) continue;
      chosen = stacked(chosen, span.combinations(scaled, gather_rows(coefficients, good)));
      lengths.resize(chosen.rows(), f.degree());
    }
  }
  return gather_rows(chosen, order);
}

}  // namespace sage_krylov
