#include <algorithm>
#include <cmath>

#include "frobenius/power.hpp"
#include "rational/cutoffs.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"
#include "rational/invariants.hpp"
#include "rational/iteration.hpp"
#include "rational/lifting/lifting.hpp"
#include "rational/power.hpp"

namespace sage_krylov {
namespace {

// Returns |k|, or a number that is beyond every memory.
double magnitude_of(const Exponent& k) {
  double value = 0;
  for (Index i = k.bits() - 1; i >= 0 && value < 1e100; --i) value = 2 * value + (k.bit(i) ? 1 : 0);
  return value;
}

// The trace of A^2 is at most n times the square of the largest eigenvalue. If it is no integer, then an eigenvalue has
// a denominator, whose norm is at least 2. Either way it shows most hopeless powers before any real work is done.
void require_room_for_power(const RationalMatrix& a, double k) {
  const ScaledMatrix m(a);
  const auto n = static_cast<double>(a.rows());
  Integer trace;
  for (Index i = 0; i < a.rows(); ++i, poll()) {
    for (Index j = 0; j < a.rows(); ++j) fmpz_addmul(trace, m.numerators.row(i) + j, m.numerators.row(j) + i);
  }
  const Integer square = m.denominator * m.denominator;
  const double growth = (log_bound(trace) - log_bound(square) - std::log2(n)) / 2 - 1e-6;
  require_integer_memory(1, k * std::max(growth, fmpz_divisible(trace, square) != 0 ? 0 : 1 / n));
}

// The Mahler measure of the numerators of f is at least each of the outer ones, and at least the largest over 2^d. Its
// logarithm, divided by the degree d, is the mean number of bits that a root gains with each power.
double least_growth(const RationalPolynomial& f) {
  Index lowest = 0;
  while (fmpz_is_zero(f.numerator(lowest)) != 0) ++lowest;
  const auto d = static_cast<double>(f.degree());
  const double largest = f.bits() - log_bound(f.denominator()) - 1;
  const double bits = std::max({log_bound(f.numerator(lowest)), log_bound(f.numerator(f.degree())), largest - d});
  return bits < 0.5 ? 0 : bits / d;
}

RationalMatrix square_and_multiply(const RationalMatrix& a, const Exponent& k) {
  const Phase phase("repeated squaring");
  const ScaledMatrix factor(a);
  RationalMatrix result = a;
  for (Index i = k.bits() - 2; i >= 0; --i) {
    result = product(result, result);
    if (k.bit(i)) result = product(result, factor);
  }
  return result;
}

// With A = M / d, the numerators of f(x / d) form a polynomial g over the integers, and g(M) has a bound.
RationalMatrix lifted_value(const RationalMatrix& a, const RationalPolynomial& f, const Norm& norm) {
  const RationalMatrix m(ScaledMatrix(a).numerators);
  const RationalPolynomial g = rescaled(f, Integer(1), norm.denominator);
  Lifting lifting(m, {Topic::value, {RationalMatrix(g.coefficients().numerators)}});
  RationalMatrix result(lifting.integers_below(value_bits(g, norm.bits)));
  for (Index i = 0; i < result.rows(); ++i, poll()) {
    result.denominators[i] = g.denominator();
    result.to_lowest_terms(i);
  }
  return result;
}

// The least common multiple of the minimal polynomials of the rows.
RationalPolynomial annihilator(const RationalMatrix& a, const ScaledMatrix& m, RationalMatrix rest) {
  RationalPolynomial f = RationalPolynomial::monomial(0);
  for (Index i = 0; i < rest.rows() && f.degree() < a.rows(); ++i) {
    if (rest.is_zero_row(i)) continue;
    const RationalPolynomial factor = vector_minpoly(a, gather_rows(rest, Indices{i}));
    f = f * factor;
    if (i + 1 < rest.rows() && f.degree() < a.rows()) rest = apply(m, factor, rest);
  }
  return f;
}

}  // namespace

// Let d be the degree of f. If each root of f is 0 or a root of unity, then x^j modulo f has at most d log(2 j) bits.
// Otherwise its size grows in proportion to j, by a theorem of Kronecker, and so the early powers foretell the last.
RationalPolynomial power_modulo(const RationalPolynomial& g, const Exponent& k, const RationalPolynomial& f,
                                double entries) {
  const Phase phase("polynomial powering");
  if (f.degree() == 0) return {};
  const auto d = static_cast<double>(f.degree());
  const double last = magnitude_of(k);
  if (g == RationalPolynomial::monomial(1)) require_integer_memory(entries + d, (last - d) * least_growth(f));
  const RationalPolynomial base = (k.negative && k.bits() > 0 ? inverse_modulo(g % f, f) : g) % f;
  RationalPolynomial result = RationalPolynomial::monomial(0);
  double reached = 0;
  double early_bits = 0;
  for (Index i = k.bits() - 1; i >= 0; --i) {
    report_progress(k.bits() - 1 - i, k.bits());
    result = result * result % f;
    if (k.bit(i)) result = result * base % f;
    reached = std::min(last, 2 * reached + (k.bit(i) ? 1 : 0));
    if (reached <= 4 * d) early_bits = std::max(early_bits, result.bits());
    if (result.bits() > 2 * (early_bits + d * static_cast<double>(k.bits() - i + 1)) + 64)
      require_integer_memory(entries + 4 * d, 0.8 * result.bits() * last / reached);
  }
  return result;
}

RationalMatrix evaluate(const RationalMatrix& a, const RationalPolynomial& f) {
  require_square(a);
  if (a.rows() == 0) return a;
  if (f.degree() > 2 * a.rows()) return evaluate(a, f % minimal_polynomial(a));
  const Norm norm(a);
  const double power_bits = static_cast<double>(f.degree()) * (norm.bits + 1);
  const bool is_direct = a.rows() <= rational_cutoffs.direct_evaluation_size ||
                         f.degree() <= rational_cutoffs.direct_evaluation_degree ||
                         f.bits() > rational_cutoffs.long_coefficient_ratio * power_bits;
  return is_direct ? apply(ScaledMatrix(a), f, RationalMatrix::identity(a.rows())) : lifted_value(a, f, norm);
}

RationalMatrix power(const RationalMatrix& a, const Exponent& k, const RationalPolynomial* minimal) {
  require_square(a);
  if (k.bits() == 0 || a.rows() == 0) return RationalMatrix::identity(a.rows());
  const auto n = static_cast<double>(a.rows());
  if (magnitude_of(k) <= static_cast<double>(rational_cutoffs.direct_power_ratio) * n)
    return square_and_multiply(k.negative ? inverse(a) : a, k);
  k.negative ? require_invertible(a) : require_room_for_power(a, magnitude_of(k));
  const RationalPolynomial x = RationalPolynomial::monomial(1);
  return evaluate(a, power_modulo(x, k, minimal != nullptr ? *minimal : minimal_polynomial(a), n * n));
}

RationalMatrix apply_power(const RationalMatrix& a, const Exponent& k, const RationalMatrix& vectors) {
  require_vectors(a, vectors);
  if (k.bits() == 0 || a.rows() == 0) return vectors;
  const ScaledMatrix m(a);
  if (!k.negative && magnitude_of(k) <= static_cast<double>(2 * a.rows()))
    return apply(m, RationalPolynomial::monomial(static_cast<Index>(k.magnitude[0])), vectors);
  if (k.negative) require_invertible(a);
  const auto entries = static_cast<double>(vectors.rows() * vectors.cols());
  return apply(m, power_modulo(RationalPolynomial::monomial(1), k, annihilator(a, m, vectors), entries), vectors);
}

}  // namespace sage_krylov
