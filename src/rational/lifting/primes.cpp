#include <algorithm>

#include "dense/entries.hpp"
#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/primes.hpp"

#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

// The short primes supply about 82,000 bits. Those of 31 bits are the next best.
constexpr std::uint64_t short_bound = (1U << 16U) + 1;
constexpr std::uint64_t least_short = 1U << 13U;
constexpr std::uint64_t medium_bound = (1U << 31U) + 1;
constexpr std::uint64_t word_bound = (std::uint64_t{1} << 60U) + 1;
constexpr std::uint64_t witness_bound = 1'871'234'567;

// Reduces many integers modulo one prime. A long one is the sum of its words times powers of 2^64, and with a table of
// those powers that is several times as fast as a division.
class Reducer {
 public:
  explicit Reducer(std::uint64_t p) : p_(p), inverse_(n_preinvert_limb(p)) {}

  std::uint64_t operator()(const fmpz& x) {
    const std::uint64_t raised = static_cast<std::uint64_t>(x) + (x < 0 ? p_ : 0);
    return raised < p_ ? raised : by_words(x);
  }

 private:
  std::uint64_t by_words(const fmpz& x) {
    words_.resize(fmpz_size(&x) + 1);
    while (weights_.size() <= words_.size()) weights_.push_back(n_ll_mod_preinv(weights_.back(), 0, p_, inverse_));
    fmpz_get_signed_ui_array(words_.data(), std::ssize(words_), &x);
    __uint128_t total = words_.back() == 0 ? 0 : p_ - weights_[words_.size()];
    ulong carries = 0;  // fewer than p, since each term is below 2^64 p
    for (std::size_t w = 0; w < words_.size(); ++w)
      carries += __builtin_add_overflow(total, __uint128_t{words_[w]} * weights_[w], &total) ? 1 : 0;
    return n_lll_mod_preinv(carries, static_cast<ulong>(total >> 64U), static_cast<ulong>(total), p_, inverse_);
  }

  ulong p_, inverse_;
  std::vector<ulong> words_, weights_{1};
};

}  // namespace

// Finding a prime and making its field take longer than the work on a small matrix, so the first few are kept.
template <std::uint64_t OddBound>
Primes Primes::with_ready_fields() {
  static const Fields* const ready = [] {
    auto fields = std::make_unique<Fields>(12);
    std::ranges::generate(*fields, [primes = Primes(OddBound)]() mutable { return primes.next(); });
    return fields.release();
  }();
  Primes primes(ready->back()->modulus()[0]);
  primes.ready_ = *ready;
  return primes;
}

Primes Primes::for_matrix(const RationalMatrix& a) {
  const Index size = std::min(a.rows(), a.cols());
  const bool is_short = size >= rational_cutoffs.short_primes_size &&
                        a.numerators.mean_bits() <= rational_cutoffs.entry_bits_per_row * static_cast<double>(size);
  return is_short ? Primes(short_bound) : with_ready_fields<word_bound>();
}

Primes Primes::witnesses() { return with_ready_fields<witness_bound>(); }

std::shared_ptr<const Field> Primes::next() {
  if (!ready_.empty()) return std::exchange(ready_, ready_.subspan(1)).front();
  do {
    last_ = last_ > least_short + 1 ? last_ - 2 : medium_bound;
  } while (n_is_prime(last_) == 0);
  return Field::make(last_);
}

Matrix image_of(const IntegerMatrix& a, const Field& field) {
  Reducer reducer(field.modulus()[0]);
  Matrix image = Matrix::undefined(field, a.rows(), a.cols());
  std::vector<std::uint64_t> words(a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    if (i % 16 == 15) poll();
    std::transform(a.row(i), a.row(i) + a.cols(), words.begin(), std::ref(reducer));
    narrow(image.row(i), words.data());
  }
  return image;
}

std::optional<Matrix> image_of(const RationalMatrix& a, const Field& field) {
  Matrix image = image_of(a.numerators, field);
  for (Index i = 0; i < a.rows(); ++i) {
    if (a.denominators[i].is_one()) continue;
    const Matrix factor = image_of(a.denominators[i], field);
    if (is_zero(factor)) return std::nullopt;
    field.invert(factor);
    field.scale(image.row(i), factor);
  }
  return image;
}

std::optional<Polynomial> image_of(const RationalPolynomial& f, const Field& field) {
  const std::optional<Matrix> row = image_of(f.coefficients(), field);
  return row ? std::optional(Polynomial(*row)) : std::nullopt;
}

Matrix image_of(const Integer& x, const Field& field) {
  Matrix image(field, 1, 1);
  set_entry(image, 0, 0, fmpz_fdiv_ui(x, field.modulus()[0]));
  return image;
}

Integer product_of_primes(std::span<const ulong> primes) {
  if (primes.size() == 1) return Integer(static_cast<Index>(primes[0]));
  return product_of_primes(primes.first(primes.size() / 2)) * product_of_primes(primes.subspan(primes.size() / 2));
}

RationalMatrix shortened(const RationalMatrix& a, std::span<const Primes::Fields::value_type> fields) {
  std::vector<ulong> primes;
  for (const auto& field : fields) primes.push_back(field->modulus()[0]);
  const Integer modulus = product_of_primes(primes);
  const Index entries = a.rows() * a.cols();
  const double entry_bits = a.numerators.mean_bits();
  require_integer_memory(static_cast<double>(entries), std::min(entry_bits, log_bound(modulus)));
  RationalMatrix result(a.rows(), a.cols());
  parallel_each(entries, costs::reduced_bit * entry_bits * log_bound(modulus), [&](Index e) {
    fmpz_tdiv_qr(Integer(), result.numerators.row(0) + e, a.numerators.row(0) + e, modulus);
  });
  for (Index i = 0; i < a.rows(); ++i) fmpz_mod(result.denominators[i], a.denominators[i], modulus);
  return result;
}

bool stays_squarefree(const RationalPolynomial& f, const Field& field) {
  const std::optional<Polynomial> image = image_of(f, field);
  const std::optional<Polynomial> slope = image_of(derivative(f), field);
  return image && slope && gcd(*image, *slope).degree() == 0;
}

}  // namespace sage_krylov
