#include <algorithm>
#include <cmath>

#include "rational/cutoffs.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "rational/invariants.hpp"
#include "rational/lifting/divisors.hpp"

namespace sage_krylov {
namespace {

// Let A be N with its rows divided by d[i]. The determinant of x diag(d) - N has integer coefficients. None of them
// exceeds its largest value on the unit circle, and Hadamard's inequality bounds that by the product of the numbers
// d[i] + |row i of N|.
double hadamard_bits(const RationalMatrix& a) {
  double bits = 0;
  for (Index i = 0; i < a.rows(); ++i, poll()) {
    Integer length;
    _fmpz_vec_dot(length, a.numerators.row(i), a.numerators.row(i), a.cols());
    const double row = log_bound(length) / 2;
    const double own = log_bound(a.denominators[i]);
    bits += std::max(row, own) + (a.is_zero_row(i) ? 0 : std::log2(1 + std::exp2(-std::abs(row - own))));
  }
  return bits + 1;
}

// No prime is unlucky for the characteristic polynomial.
RationalPolynomial by_hadamard(const RationalMatrix& a, FrobeniusAlgorithm algorithm) {
  Integer denominator(1);
  for (const Integer& d : a.denominators) denominator = denominator * d;
  Lifting lifting(a, {Topic::characteristic_polynomial, {as_matrix(denominator)}, {static_cast<Index>(algorithm)}});
  const IntegerMatrix coefficients = lifting.integers_below(hadamard_bits(a));
  return {std::span(coefficients.row(0), coefficients.cols()), denominator};
}

// FLINT's method of Berkowitz needs no primes, but cannot be interrupted.
std::optional<RationalPolynomial> by_berkowitz(const RationalMatrix& a) {
  if (a.rows() > rational_cutoffs.berkowitz_size) return std::nullopt;
  const ScaledMatrix m(a);
  const auto n = static_cast<double>(a.rows());
  if (a.rows() > 3 && std::pow(n, 5) * m.numerators.most_bits() > rational_cutoffs.berkowitz_work) return std::nullopt;
  require_integer_memory(n * n + 2 * n, n * m.numerators.most_bits());
  IntegerMatrix row(1, a.rows() + 1);
  _fmpz_mat_charpoly_berkowitz(row.row(0), m.numerators.get());
  return with_roots_divided(RationalPolynomial(RationalMatrix(std::move(row))), m.denominator);
}

RationalPolynomial whole_polynomial(const RationalMatrix& a, FrobeniusAlgorithm algorithm) {
  if (algorithm == FrobeniusAlgorithm::fastest) {
    if (std::optional<RationalPolynomial> f = by_berkowitz(a)) return std::move(*f);
  }
  // The columns may share their denominators where the rows do not.
  double own_bits = 0;
  for (const Integer& d : a.denominators) own_bits += log_bound(d);
  // The transpose has at most the common denominator in each row, so this test keeps it from being much larger.
  if (!a.is_integral() && log_bound(a.common_denominator()) * static_cast<double>(a.rows()) < 4 * own_bits) {
    if (const RationalMatrix other = transposed(a); hadamard_bits(other) < hadamard_bits(a))
      return by_hadamard(other, algorithm);
  }
  return by_hadamard(a, algorithm);
}

// The largest invariant factor comes first.
DivisorLifting lifting_of_invariants(const RationalMatrix& a, FrobeniusAlgorithm algorithm) {
  return {a, {Topic::invariant_factors, {}, {static_cast<Index>(algorithm)}}};
}

// Let the minimal polynomial be proved, and let it have no repeated factor modulo one of the primes. That prime then
// shows how often each of its factors occurs in the characteristic polynomial, and that settles the rest.
bool is_settled_by_minimal_polynomial(const DivisorLifting& lifting) {
  const RationalPolynomials& factors = lifting.integral();
  const auto breaks_chain = [](const auto& f, const auto& g) { return !(f == g || divides(g, f)); };
  return lifting.proves_value() && stays_squarefree(factors[0], *Field::make(lifting.last_prime())) &&
         std::ranges::adjacent_find(factors, breaks_chain) == factors.end();
}

}  // namespace

// A short minimal polynomial without repeated factors needs far fewer primes than Hadamard's bound.
RationalPolynomial characteristic_polynomial(const RationalMatrix& a) {
  LongRun::set_purpose("characteristic polynomial");
  require_square(a);
  Primes primes = Primes::for_matrix(a);
  const auto is_short = [](ConstView image) {
    const Polynomial f = invariant_factors(image).back();
    const auto is_simple = [](const SquarefreePart& part) { return part.exponent == 1; };
    return 3 * f.degree() <= image.rows && std::ranges::all_of(squarefree_parts(f), is_simple);
  };
  if (a.rows() >= rational_cutoffs.short_primes_size && a.is_integral() && ask_one_prime(primes, a, is_short))
    return product_of(invariant_factors(a));
  return whole_polynomial(a, FrobeniusAlgorithm::fastest);
}

RationalPolynomial minimal_polynomial(const RationalMatrix& a) {
  LongRun::set_purpose("minimal polynomial");
  require_square(a);
  if (a.rows() == 0) return RationalPolynomial::monomial(0);
  for (DivisorLifting lifting = lifting_of_invariants(a, FrobeniusAlgorithm::fastest);;) {
    lifting.improve();
    if (lifting.proves_value() || lifting.proves_minors()) return lifting.divisor(0);
    if (lifting.degrees().size() == 1) return whole_polynomial(a, FrobeniusAlgorithm::fastest);
  }
}

// The product of the first k invariant factors is the greatest common divisor of the minors of some size. The second
// proof of divisors.hpp shows that the lifted product divides it, and modulo a prime its degree can only be too high.
RationalPolynomials invariant_factors(const RationalMatrix& a, FrobeniusAlgorithm algorithm) {
  LongRun::set_purpose("invariant factors");
  require_square(a);
  if (a.rows() == 0) return {};
  DivisorLifting lifting = lifting_of_invariants(a, algorithm);
  do {
    lifting.improve();
    if (lifting.degrees().size() == 1) return {whole_polynomial(a, algorithm)};
  } while (!is_settled_by_minimal_polynomial(lifting) && !lifting.proves_minors());
  RationalPolynomials factors;
  for (Index i = std::ssize(lifting.degrees()) - 1; i >= 0; --i) factors.push_back(lifting.divisor(i));
  return factors;
}

RationalPolynomial vector_minpoly(const RationalMatrix& a, const RationalMatrix& v) {
  require_vectors(a, v);
  if (v.rows() != 1) throw std::invalid_argument("there must be one vector, not " + std::to_string(v.rows()));
  for (DivisorLifting lifting(a, {Topic::vector_minpoly, {v}});;) {
    lifting.improve();
    if (lifting.proves_value(v.row_bits(0))) return lifting.divisor(0);
    if (lifting.degrees()[0] == a.rows()) return whole_polynomial(a, FrobeniusAlgorithm::fastest);
  }
}

}  // namespace sage_krylov
