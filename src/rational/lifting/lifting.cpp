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

template <class List>
std::vector<ulong> primes_of(const List& images) {
  std::vector<ulong> primes;
  primes.reserve(images.size());
  for (const auto& image : images) primes.push_back(image.prime);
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

}  // namespace

// Puts single entries together. Each thread needs its own.
class Lifting::Combiner {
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

Lifting::Remainders Lifting::compute(const RationalMatrix& a, const Field& field) const {
  const std::optional<Matrix> given = image_of(a, field);
  std::optional<Image> image = given ? method_(*given) : std::nullopt;
  if (!image) return {};
  const Matrix& values = image->values;
  return {field.modulus()[0], std::move(image->shape), values.rows,
          values.cols,        field.entry_bytes(),     {values.data, values.data + values.rows * values.stride}};
}

void Lifting::keep(Remainders remainders) {
  if (remainders.rows < 0 || (!kept_.empty() && remainders.shape < shape_)) return;
  if (remainders.shape != shape_) {
    kept_.clear();
    bits_ = 0;
  }
  shape_ = std::exchange(remainders.shape, {});
  bits_ += std::log2(static_cast<double>(remainders.prime));
  kept_.push_back(std::move(remainders));
}

// Long entries are first reduced modulo the whole batch, and then modulo each group of its primes.
void Lifting::add_batch(const Primes::Fields& fields, double planned_bits, double total_bits) {
  const Index count = std::ssize(fields);
  const double entry_bits = a_.numerators.mean_bits();
  const Index group = entry_bits > rational_cutoffs.shortened_bits ? rational_cutoffs.prime_group : 1;
  const RationalMatrix coarse = group > 1 && entry_bits > planned_bits ? shortened(a_, fields) : RationalMatrix();
  const RationalMatrix& source = coarse.rows() > 0 ? coarse : a_;

  const auto size = static_cast<double>(std::max(a_.rows(), a_.cols()));
  const double entry_cycles = costs::image_term * size + costs::reduced_bit * std::min(entry_bits, planned_bits);
  const double cycles = static_cast<double>(count) * costs::image_call + planned_bits * size * size * entry_cycles;
  const auto share = [&](Index i) {
    return (bits_ + planned_bits * static_cast<double>(i) / static_cast<double>(count)) / total_bits;
  };
  std::vector<Remainders> batch(count);
  parallel_for(ceil_div(count, group), threads_for(cycles), [&](Index task) {
    const Index first = task * group;
    const auto own = std::span(fields).subspan(first, std::min(group, count - first));
    const RationalMatrix fine = own.size() > 1 ? shortened(source, own) : RationalMatrix();
    for (Index i = first; i < first + std::ssize(own); ++i) {
      const Stage stage(share(i), share(i + 1));
      report_progress(0, 1);
      batch[i] = compute(own.size() > 1 ? fine : source, *fields[i]);
    }
  });
  for (Remainders& remainders : batch) keep(std::move(remainders));
}

// A batch is short enough that the memory is checked again soon, and long enough to keep all threads busy.
void Lifting::reach(double bits) {
  const Phase phase("work modulo many primes");
  const Index most_in_batch = rational_cutoffs.batch_primes * get_num_threads();
  while (kept_.empty() || this->bits() <= bits) {
    Primes::Fields fields;
    double planned = 0;
    while (fields.empty() || (this->bits() + planned <= bits && std::ssize(fields) < most_in_batch)) {
      poll();
      planned += std::log2(static_cast<double>(fields.emplace_back(primes_.next())->modulus()[0]));
    }
    // Room is needed for the images that are still missing, and then for the numbers that they stand for.
    if (!kept_.empty()) require_integer_memory(static_cast<double>(kept_[0].rows * kept_[0].cols), 2 * bits - bits_);
    add_batch(fields, planned, std::max(bits, bits_ + planned));
  }
}

IntegerMatrix Lifting::integers() const {
  const Phase phase("Chinese remainders");
  IntegerMatrix result(kept_[0].rows, kept_[0].cols);
  const Index total = result.rows() * result.cols();
  require_integer_memory(static_cast<double>(total), bits_);
  const Comb comb(primes_of(kept_));
  parallel_ranges(total, 1, static_cast<double>(total) * bits_ * costs::lifted_bit, [&](Index first, Index count) {
    Combiner combiner(kept_, comb.get());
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
  RationalMatrix result(kept_[0].rows, kept_[0].cols);
  require_integer_memory(static_cast<double>(result.rows() * result.cols()), bits_);
  const std::vector<ulong> primes = primes_of(kept_);
  const Comb comb(primes);
  const Integer modulus = product_of_primes(primes);
  std::atomic<bool> has_failed = false;
  // The rows are taken in a scattered order, so that a failure is met early wherever the long entries are.
  Index stride = result.rows() * 5 / 8 + 1;
  while (std::gcd(stride, result.rows()) > 1 && result.rows() > 0) ++stride;
  const double row_cycles = static_cast<double>(result.cols()) * bits_ * 2 * costs::lifted_bit;
  parallel_each(result.rows(), row_cycles, [&](Index turn) {
    if (has_failed) return;
    report_progress(turn, result.rows());
    const Index i = (turn + 1) * stride % result.rows();
    Combiner combiner(kept_, comb.get());
    const auto entry = [&](fmpz* x, Index j) { combiner.combine(x, i * result.cols() + j); };
    if (!find_fractions(result, i, modulus, entry)) has_failed = true;
  });
  return has_failed ? std::nullopt : std::optional(std::move(result));
}

RationalMatrix Lifting::fractions_that(const std::function<bool(const RationalMatrix&)>& are_right) {
  for (reach(rational_cutoffs.first_bits);; reach(1.4 * bits_)) {
    if (std::optional<RationalMatrix> found = fractions(); found && are_right(*found)) return std::move(*found);
  }
}

Indices shape_of_choice(Indices positions) {
  for (Index& position : positions) position = -position;
  return positions;
}

}  // namespace sage_krylov
