#include <algorithm>
#include <array>
#include <bit>

#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/short_factor.hpp"

namespace sage_krylov {
namespace {

constexpr Index exact_bits = 53;
constexpr Index least_digit_bits = 16;

// Every 64-bit processor has vectors of two doubles, and six of them are enough to hide the delay of an addition.
using Pair [[gnu::vector_size(16)]] = double;
using Group = std::array<Pair, 6>;
constexpr Index group_digits = 12;

// Digit t of a number in two's complement. There must be a word after the one in which the digit begins.
double digit_of(const ulong* words, Index t, Index bits) {
  const Index first = t * bits;
  const __uint128_t both = words[first / 64] | __uint128_t{words[first / 64 + 1]} << 64U;
  return static_cast<double>(static_cast<Index>(both >> (first % 64)) & ((Index{1} << bits) - 1));
}

// Sets x to the sum of sums[t] 2^(t bits), modulo 2^64 to the number of words, in two's complement.
void carry_into(fmpz* x, const Group* sums, Index bits, std::span<ulong> words) {
  __int128_t total = 0;
  Index filled = 0;
  for (Index w = 0, t = 0; w < std::ssize(words); ++w, total >>= 64U, filled -= 64) {
    for (; filled < 64; ++t, filled += bits) {
      const auto sum = static_cast<Index>(sums[t / group_digits][t % group_digits / 2][t % 2]);
      total += __int128_t{sum} * (__int128_t{1} << filled);
    }
    words[w] = static_cast<ulong>(total);
  }
  fmpz_set_signed_ui_array(x, words.data(), std::ssize(words));
}

}  // namespace

std::optional<ShortFactor> ShortFactor::of(const IntegerMatrix& b) {
  if (std::min(b.rows(), b.cols()) < rational_cutoffs.short_factor_size) return std::nullopt;
  ShortFactor result;
  result.rows_ = b.rows();
  result.digit_bits_ =
      exact_bits - static_cast<Index>(b.most_bits()) - std::bit_width(static_cast<std::size_t>(b.rows()));
  if (result.digit_bits_ < least_digit_bits) return std::nullopt;
  const Index count = std::count_if(b.row(0), b.row(b.rows()), [](fmpz x) { return x != 0; });
  require_memory(static_cast<double>(count) * sizeof(Term));
  result.terms_.reserve(count);
  for (Index j = 0; j < b.cols(); ++j, poll()) {
    result.starts_.push_back(std::ssize(result.terms_));
    for (Index i = 0; i < b.rows(); ++i) {
      if (const fmpz x = b.row(i)[j]; x != 0) result.terms_.push_back({i, static_cast<double>(x)});
    }
  }
  result.starts_.push_back(count);
  return result;
}

double ShortFactor::digit_cycles() const {
  return costs::digit_term * static_cast<double>(terms_.size()) +
         costs::digit_carry * static_cast<double>(starts_.size());
}

void ShortFactor::multiply_row(fmpz* c, const fmpz* a) const {
  const Index words = (std::abs(_fmpz_vec_max_bits(a, rows_)) + exact_bits - digit_bits_) / 64 + 1;
  const Index groups = ceil_div(ceil_div(64 * words, digit_bits_), group_digits);
  const Index cols = std::ssize(starts_) - 1;
  require_memory(static_cast<double>(groups * rows_) * sizeof(Group));
  std::vector<Group> digits(groups * rows_);
  std::vector<ulong> padded(groups * group_digits * digit_bits_ / 64 + 2);
  for (Index k = 0; k < rows_; ++k) {
    fmpz_get_signed_ui_array(padded.data(), words, a + k);
    for (Index t = 0; t < groups * group_digits; ++t)
      digits[t / group_digits * rows_ + k][t % group_digits / 2][t % 2] = digit_of(padded.data(), t, digit_bits_);
  }

  const auto cycles = static_cast<double>(groups * group_digits) * digit_cycles();
  parallel_ranges(cols, 1, cycles, [&](Index first, Index count) {
    std::vector<Group> sums(groups);
    std::vector<ulong> result(words);
    for (Index j = first; j < first + count; ++j) {
      const std::span<const Term> column(terms_.data() + starts_[j], starts_[j + 1] - starts_[j]);
      for (Index g = 0; g < groups; ++g) {
        Group sum{};
        for (const auto& [row, value] : column) {
          for (std::size_t t = 0; t < sum.size(); ++t) sum[t] += digits[g * rows_ + row][t] * value;
        }
        sums[g] = sum;
      }
      carry_into(c + j, sums.data(), digit_bits_, result);
    }
  });
}

IntegerMatrix ShortFactor::multiply(const IntegerMatrix& a) const {
  IntegerMatrix c(a.rows(), std::ssize(starts_) - 1);
  const double bits = a.most_bits() + exact_bits;
  require_integer_memory(static_cast<double>(c.rows() * c.cols()), bits);
  const double row_cycles = bits / static_cast<double>(digit_bits_) * digit_cycles();
  parallel_each(a.rows(), row_cycles, [&](Index i) { multiply_row(c.row(i), a.row(i)); });
  return c;
}

}  // namespace sage_krylov
