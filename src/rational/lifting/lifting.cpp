#include <atomic>
#include <cmath>
#include <cstring>
#include <numeric>

#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/lifting.hpp"

#include <flint/fmpq.h>

namespace sage_krylov {
namespace {

// A fraction is believed if it is this many bits shorter than chance would make it.
constexpr Index spare_bits = 40;

// FLINT's tables for the Chinese remainder theorem.
class Comb {
 public:
  explicit Comb(const std::vector<ulong>& primes) {
    require_integer_memory(2 * std::log2(static_cast<double>(primes.size() + 1)), 64.0 * std::ssize(primes));
    fmpz_comb_init(&value_, primes.data(), std::ssize(primes));
  }
  Comb(const Comb&) = delete;
  Comb& operator=(const Comb&) = delete;
  ~Comb() { fmpz_comb_clear(&value_); }

  [[nodiscard]] const fmpz_comb_struct* get() const { return &value_; }

 private:
  fmpz_comb_struct value_{};
};

std::vector<ulong> primes_of(const std::vector<Remainders>& images) {
  std::vector<ulong> primes;
  primes.reserve(images.size());
  for (const Remainders& image : images) primes.push_back(image.prime);
  return primes;
}

// Turns a row of integers modulo `modulus` into fractions, or fails. Most entries of a row have the denominator of
// those before them, and then need no search.
template <class Entry>
bool find_fractions(RationalMatrix& a, Index i, const Integer& modulus, const Entry& entry) {
  const Index bits = static_cast<Index>(fmpz_bits(modulus)) - spare_bits;
  const Integer limit = power(Integer(2), std::max<Index>(0, bits / 2));
  fmpz* const row = a.numerators.row(i);
  Integer x;
  Integer bottom;
  for (Index j = 0; j < a.cols(); ++j, poll()) {
    entry(x, j);
    fmpz_mul(x, x, a.denominators[i]);
    fmpz_smod(row + j, x, modulus);
    if (static_cast<Index>(fmpz_bits(row + j)) <= bits) continue;
    fmpz_mod(x, row + j, modulus);
    if (_fmpq_reconstruct_fmpz_2(row + j, bottom, x, modulus, limit, limit) == 0) return false;
    _fmpz_vec_scalar_mul_fmpz(row, row, j, bottom);
    a.denominators[i] = a.denominators[i] * bottom;
  }
  a.to_lowest_terms(i);
  return true;
}

// Puts single entries together. Each thread needs its own.
class Combiner {
 public:
  Combiner(const std::vector<Remainders>& images, const fmpz_comb_struct* comb)
      : images_(images), comb_(comb), remainders_(images.size()) {
    fmpz_comb_temp_init(&scratch_, comb_);
  }
  Combiner(const Combiner&) = delete;
  Combiner& operator=(const Combiner&) = delete;
  ~Combiner() { fmpz_comb_temp_clear(&scratch_); }

  // The entries are counted row after row.
  void combine(fmpz* result, Index position) {
    bool is_zero = true;
    for (std::size_t s = 0; s < images_.size(); ++s) {
      remainders_[s] = 0;
      std::memcpy(&remainders_[s], &images_[s].bytes[position * images_[s].entry_bytes], images_[s].entry_bytes);
      is_zero = is_zero && remainders_[s] == 0;
    }
    is_zero ? fmpz_zero(result) : fmpz_multi_CRT_ui(result, remainders_.data(), comb_, &scratch_, 1);
  }

 private:
  const std::vector<Remainders>& images_;
  const fmpz_comb_struct* comb_;
  std::vector<ulong> remainders_;
  fmpz_comb_temp_struct scratch_{};
};

}  // namespace

IntegerMatrix Lifting::integers() const {
  const Phase phase("Chinese remainders");
  IntegerMatrix result(kept()[0].rows, kept()[0].cols);
  const Index total = result.rows() * result.cols();
  require_integer_memory(static_cast<double>(total), bits());
  const Comb comb(primes_of(kept()));
  parallel_ranges(total, 1, static_cast<double>(total) * bits() * costs::lifted_bit, [&](Index first, Index count) {
    Combiner combiner(kept(), comb.get());
    for (Index e = first; e < first + count; ++e) combiner.combine(result.row(0) + e, e);
    report_progress(first + count, total);
  });
  return result;
}

IntegerMatrix Lifting::integers_below(double bits) {
  reach(bits + 1);
  return integers();
}

std::optional<RationalMatrix> Lifting::fractions() const {
  const Phase phase("rational reconstruction");
  RationalMatrix result(kept()[0].rows, kept()[0].cols);
  require_integer_memory(static_cast<double>(result.rows() * result.cols()), bits());
  const std::vector<ulong> primes = primes_of(kept());
  const Comb comb(primes);
  const Integer modulus = product_of_primes(primes);
  std::atomic<bool> has_failed = false;
  // The rows are taken in a scattered order, so that a failure is met early wherever the long entries are.
  Index stride = result.rows() * 5 / 8 + 1;
  while (std::gcd(stride, result.rows()) > 1 && result.rows() > 0) ++stride;
  const double row_cycles = static_cast<double>(result.cols()) * bits() * 2 * costs::lifted_bit;
  parallel_each(result.rows(), row_cycles, [&](Index turn) {
    if (has_failed) return;
    report_progress(turn, result.rows());
    const Index i = (turn + 1) * stride % result.rows();
    Combiner combiner(kept(), comb.get());
    const auto entry = [&](fmpz* x, Index j) { combiner.combine(x, i * result.cols() + j); };
    if (!find_fractions(result, i, modulus, entry)) has_failed = true;
  });
  return has_failed ? std::nullopt : std::optional(std::move(result));
}

RationalMatrix Lifting::fractions_that(const std::function<bool(const RationalMatrix&)>& are_right) {
  for (reach(rational_cutoffs.first_bits);; reach(1.4 * bits())) {
    if (std::optional<RationalMatrix> found = fractions(); found && are_right(*found)) return std::move(*found);
  }
}

}  // namespace sage_krylov
