#include <algorithm>
#include <string>

#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_matrix.hpp"

namespace sage_krylov {
namespace {

// Replaces `divisor` by its greatest common divisor with all the entries.
void keep_common_part(Integer& divisor, std::span<const fmpz> entries) {
  for (const fmpz& x : entries) {
    if (divisor.is_one()) return;
    fmpz_gcd(divisor, divisor, &x);
  }
}

Integer least_common_multiple(std::span<const Integer> numbers) {
  Integer multiple(1);
  for (const Integer& x : numbers) {
    if (x.is_one() || x == multiple) continue;
    poll();
    fmpz_lcm(multiple, multiple, x);
  }
  return multiple;
}

}  // namespace

RationalMatrix::RationalMatrix(IntegerMatrix entries)
    : numerators(std::move(entries)), denominators(numerators.rows(), Integer(1)) {}

RationalMatrix RationalMatrix::identity(Index n) {
  RationalMatrix result(n, n);
  for (Index i = 0; i < n; ++i) fmpz_one(result.numerators.row(i) + i);
  return result;
}

bool RationalMatrix::is_integral() const { return std::ranges::all_of(denominators, &Integer::is_one); }

Integer RationalMatrix::common_denominator() const { return least_common_multiple(denominators); }

double RationalMatrix::row_bits(Index i) const {
  Integer total;
  for (const fmpz& x : std::span(numerators.row(i), cols())) (fmpz_sgn(&x) < 0 ? fmpz_sub : fmpz_add)(total, total, &x);
  return log_bound(total);
}

void RationalMatrix::to_lowest_terms(Index i) {
  Integer divisor = denominators[i];
  keep_common_part(divisor, std::span(numerators.row(i), cols()));
  if (divisor.is_one()) return;
  _fmpz_vec_scalar_divexact_fmpz(numerators.row(i), numerators.row(i), cols(), divisor);
  denominators[i] = denominators[i] / divisor;
}

void RationalMatrix::set_row(Index i, const Integers& tops, const Integers& bottoms) {
  denominators[i] = least_common_multiple(bottoms);
  require_integer_memory(static_cast<double>(cols()), log_bound(denominators[i]));
  for (Index j = 0; j < cols(); ++j) {
    if (denominators[i].is_one()) {
      fmpz_set(numerators.row(i) + j, tops[j]);
    } else {
      fmpz_mul(numerators.row(i) + j, tops[j], denominators[i] / bottoms[j]);
    }
  }
  to_lowest_terms(i);
}

void RationalMatrix::copy_row(Index i, const RationalMatrix& source, Index j) {
  _fmpz_vec_set(numerators.row(i), source.numerators.row(j), cols());
  denominators[i] = source.denominators[j];
}

void RationalMatrix::add_multiple(Index i, const fmpz* top, const Integer& bottom, const RationalMatrix& source,
                                  Index j) {
  if (fmpz_is_zero(top) != 0) return;
  poll();
  const Integer other = bottom * source.denominators[j];
  const Integer common = gcd(denominators[i], other);
  if (const Integer missing = other / common; !missing.is_one())
    _fmpz_vec_scalar_mul_fmpz(numerators.row(i), numerators.row(i), cols(), missing);
  const Integer own = denominators[i] / common;
  _fmpz_vec_scalar_addmul_fmpz(numerators.row(i), source.numerators.row(j), cols(), Integer::copy_of(top) * own);
  denominators[i] = own * other;
  to_lowest_terms(i);
}

void RationalMatrix::make_primitive(Index first, Index count) {
  const Integer multiple = least_common_multiple(std::span(denominators).subspan(first, count));
  for (Index i = first; i < first + count; ++i) {
    _fmpz_vec_scalar_mul_fmpz(numerators.row(i), numerators.row(i), cols(), multiple / denominators[i]);
    denominators[i] = Integer(1);
  }
  Integer divisor;
  keep_common_part(divisor, std::span(numerators.row(first), count * cols()));
  if (fmpz_cmp_ui(divisor, 1) > 0)
    _fmpz_vec_scalar_divexact_fmpz(numerators.row(first), numerators.row(first), count * cols(), divisor);
}

ScaledMatrix::ScaledMatrix(const RationalMatrix& a) : denominator(a.common_denominator()), numerators(a.numerators) {
  require_integer_memory(static_cast<double>(a.rows() * a.cols()), log_bound(denominator));
  for (Index i = 0; i < a.rows(); ++i, poll())
    _fmpz_vec_scalar_mul_fmpz(numerators.row(i), numerators.row(i), a.cols(), denominator / a.denominators[i]);
  prepared = ShortFactor::of(numerators);
}

Norm::Norm(const RationalMatrix& a) : denominator(a.common_denominator()) {
  for (Index i = 0; i < a.rows(); ++i, poll())
    bits = std::max(bits, row_bits.emplace_back(a.row_bits(i) + log_bound(denominator / a.denominators[i])));
}

bool operator==(const RationalMatrix& a, const RationalMatrix& b) {
  return a.cols() == b.cols() && a.denominators == b.denominators &&
         _fmpz_vec_equal(a.numerators.row(0), b.numerators.row(0), a.rows() * a.cols()) != 0;
}

RationalMatrix transposed(const RationalMatrix& a) {
  require_integer_memory(static_cast<double>(a.rows() * a.cols()), a.numerators.mean_bits());
  RationalMatrix result(a.cols(), a.rows());
  Integers column(a.rows());
  for (Index j = 0; j < a.cols(); ++j, poll()) {
    for (Index i = 0; i < a.rows(); ++i) fmpz_set(column[i], a.numerators.row(i) + j);
    result.set_row(j, column, a.denominators);
  }
  return result;
}

RationalMatrix gather_rows(const RationalMatrix& a, IndexSpan positions) {
  RationalMatrix result(std::ssize(positions), a.cols());
  for (Index i = 0; i < result.rows(); ++i, poll()) {
    if (positions[i] < 0 || positions[i] >= a.rows()) throw std::invalid_argument("there is no such row");
    // The rows that are still to come are taken to be like this one.
    if (i % 64 == 0)
      require_integer_memory(static_cast<double>((result.rows() - i) * a.cols()), a.row_bits(positions[i]));
    result.copy_row(i, a, positions[i]);
  }
  return result;
}

RationalMatrix stacked(const RationalMatrix& top, const RationalMatrix& bottom) {
  if (top.cols() != bottom.cols()) throw std::invalid_argument("the rows have different lengths");
  RationalMatrix result(top.rows() + bottom.rows(), top.cols());
  Index next = 0;
  for (const RationalMatrix* part : {&top, &bottom}) {
    require_integer_memory(static_cast<double>(part->rows() * part->cols()), part->numerators.mean_bits());
    for (Index i = 0; i < part->rows(); ++i) result.copy_row(next++, *part, i);
  }
  return result;
}

RationalMatrix signed_sum(RationalMatrix a, Index sign, const RationalMatrix& b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) throw std::invalid_argument("the matrices have different shapes");
  require_integer_memory(static_cast<double>(b.rows() * b.cols()), b.numerators.mean_bits());
  for (Index i = 0; i < a.rows(); ++i) a.add_multiple(i, Integer(sign), Integer(1), b, i);
  return a;
}

RationalMatrix product(const RationalMatrix& a, const ScaledMatrix& b) {
  const bool by_digits = b.prepared && a.cols() == b.numerators.rows() &&
                         (8 * a.rows() < a.cols() || a.numerators.most_bits() >= rational_cutoffs.short_factor_bits);
  RationalMatrix c(by_digits ? b.prepared->multiply(a.numerators) : product(a.numerators, b.numerators));
  for (Index i = 0; i < c.rows(); ++i, poll()) {
    c.denominators[i] = a.denominators[i] * b.denominator;
    c.to_lowest_terms(i);
  }
  return c;
}

void require_square(const RationalMatrix& a) {
  if (a.rows() != a.cols()) {
    throw std::invalid_argument("the matrix must be square, not " + std::to_string(a.rows()) + " x " +
                                std::to_string(a.cols()));
  }
}

void require_vectors(const RationalMatrix& a, const RationalMatrix& u) {
  require_square(a);
  if (u.cols() != a.rows()) {
    throw std::invalid_argument("the vectors must have length " + std::to_string(a.rows()) + ", not " +
                                std::to_string(u.cols()));
  }
}

}  // namespace sage_krylov
