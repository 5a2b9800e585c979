// The arithmetic of GF(p) for odd p below 2^64, and of the integers modulo any p of that size. FLINT computes with
// single elements, and a kernel does the rest.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/products/packed/digit_product.hpp"
#include "dense/products/packed/paired_product.hpp"
#include "dense/products/packed/scheme_product.hpp"
#include "dense/products/split/crt_product.hpp"
#include "dense/products/winograd.hpp"
#include "runtime/threads.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

WordPrime describe(nmod_t mod) {
  WordPrime prime{mod.n, ceil_div(64 - std::countl_zero(mod.n), 8), inverse_modulo_word(mod.n), {}, 0};
  for (int i = 0; i < 4; ++i) {
    prime.weights[i] = nmod_pow_ui(2, 64 + 32 * i, mod);
    prime.bias = nmod_sub(prime.bias, nmod_mul(prime.weights[i], nmod_pow_ui(2, 57, mod), mod), mod);
  }
  return prime;
}

nmod_t flint_modulus(std::uint64_t p) {
  nmod_t mod;
  nmod_init(&mod, p);
  return mod;
}

// Each entry of the result is one dot product of integers, and is reduced once.
template <class T>
class ClassicalProduct final : public ProductMethod {
 public:
  explicit ClassicalProduct(nmod_t mod) : mod_(mod) {}
  [[nodiscard]] std::string name() const override { return "classical"; }

  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const double entry = costs::word_term * static_cast<double>(shape.k) +
                         (sizeof(T) <= 2 ? costs::short_reduction : costs::word_reduction);
    return costs::word_call + static_cast<double>(shape.m) * static_cast<double>(shape.n) * entry;
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (c.rows * a.cols * c.cols <= tiny_terms) {
      for (Index i = 0; i < c.rows; ++i) {
        for (Index j = 0; j < c.cols; ++j)
          store(c.row_as<T>(i)[j], with_terms({}, a.row_as<T>(i), b, j, 0, a.cols), update);
      }
      return;
    }
    const Index strips = ceil_div(c.cols, strip_cols);
    parallel_each(c.rows * strips, prepared_cycles({1, a.cols, std::min(c.cols, strip_cols)}), [&](Index number) {
      const Index i = number / strips;
      const Index j = number % strips * strip_cols;
      multiply_strip(c.row_as<T>(i) + j, a.row_as<T>(i), b.col_range(j, std::min(strip_cols, c.cols - j)), update);
    });
  }

 private:
  // Unless the product is tiny, the right factor is read in blocks whose rows the cache can follow side by side.
  static constexpr Index tiny_terms = 4096;
  static constexpr Index strip_cols = 512;
  static constexpr Index strip_rows = 16;

  struct Sum {
    std::conditional_t<sizeof(T) <= 2, std::uint64_t, __uint128_t> total;
    std::uint64_t carries;
  };

  // Adds the terms from `first` to before `last` of the dot product of the row a and column j of b.
  static Sum with_terms(Sum sum, const T* a, ConstView b, Index j, Index first, Index last) {
    using Term = std::conditional_t<sizeof(T) == 8, __uint128_t, std::uint64_t>;
    for (Index k = first; k < last; ++k) {
      const Term term = Term{a[k]} * b.row_as<T>(k)[j];
      sum.total += term;
      if constexpr (sizeof(T) == 8) sum.carries += sum.total < term ? 1 : 0;
    }
    return sum;
  }

  void multiply_strip(T* c, const T* a, ConstView b, Update update) const {
    std::array<Sum, strip_cols> sums;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::fill_n(sums.begin(), b.cols, Sum{});
    for (Index first = 0; first < b.rows; first += strip_rows) {
      for (Index j = 0; j < b.cols; ++j)
        sums[j] = with_terms(sums[j], a, b, j, first, std::min(first + strip_rows, b.rows));
    }
    for (Index j = 0; j < b.cols; ++j) store(c[j], sums[j], update);
  }

  void store(T& entry, Sum sum, Update update) const {
    const std::uint64_t value = reduce(sum.carries, sum.total);
    entry = static_cast<T>(update == Update::assign ? value
                           : update == Update::add  ? nmod_add(entry, value, mod_)
                                                    : nmod_sub(entry, value, mod_));
  }

  [[nodiscard]] std::uint64_t reduce(std::uint64_t carries, __uint128_t total) const {
    if constexpr (sizeof(T) <= 2) return static_cast<std::uint64_t>(total) % mod_.n;
    // FLINT needs the carries to be less than p. They are, because there are none unless p is large.
    return n_lll_mod_preinv(carries, static_cast<std::uint64_t>(total >> 64U), static_cast<std::uint64_t>(total),
                            mod_.n, mod_.ninv);
  }

  nmod_t mod_;
};

// Each row of the result is a sum of multiples of rows. For one or two rows, that takes less time than packing does.
template <class T>
class ProductByRows final : public ProductMethod {
 public:
  ProductByRows(const EntryLoops& loops, const WordPrime& prime) : loops_(loops), prime_(prime) {}
  [[nodiscard]] std::string name() const override { return "rows"; }

  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const double row = costs::multiple_call + loops_.multiple_cycles * static_cast<double>(shape.n);
    return costs::word_call + static_cast<double>(shape.m) * static_cast<double>(shape.k) * row;
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    parallel_ranges(c.cols, 64, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
      for (Index i = 0; i < c.rows; ++i) {
        for (Index k = 0; k < a.cols; ++k) {
          const T factor = a.row_as<T>(i)[k];
          if (factor == 0) continue;
          loops_.add_multiple(c.row_as<T>(i) + first, b.row_as<T>(k) + first, count,
                              update == Update::subtract ? prime_.p - factor : factor, prime_);
        }
      }
    });
  }

 private:
  const EntryLoops& loops_;
  const WordPrime& prime_;
};

template <class T>
class WordField final : public FieldWithMethods {
 public:
  WordField(std::uint64_t p, const Kernel& kernel, bool holds_remainders)
      : FieldWithMethods({&p, 1}, sizeof(T)),
        mod_(flint_modulus(p)),
        prime_(describe(mod_)),
        loops_(kernel.loops[std::countr_zero(sizeof(T))]) {
    offer(std::make_unique<ClassicalProduct<T>>(mod_));
    offer(std::make_unique<ProductByRows<T>>(loops_, prime_));
    // Halving a prepared factor gains a tenth of the time at best. That is worth more memory only if it takes little.
    const auto offer_with_winograd = [&](std::unique_ptr<ProductMethod> base, Index packed_entry_bytes,
                                         double added_byte) {
      offer(std::make_unique<WinogradProduct>(
          std::move(base), added_byte * sizeof(T),
          !holds_remainders && packed_entry_bytes <= dense_cutoffs.halved_entry_bytes));
    };
    // Digits multiply so fast that only large matrices gain by Winograd's method, and those do not fit in the cache.
    // They end in Montgomery's reduction, as pairs do, and that needs an odd p.
    if (kernel.digits != nullptr && p % 2 == 1) {
      offer_with_winograd(word_digit_product(kernel, prime_, sizeof(T)), prime_.bytes, costs::added_byte);
    }
    for (const SchemeList* list : {kernel.schemes, kernel.long_schemes}) {
      for (Index i = 0; list != nullptr && i < list->count; ++i) {
        const Scheme& scheme = list->schemes[i];
        if (scheme.entry_bytes != sizeof(T) || scheme.period(p) == 0) continue;
        offer_with_winograd(std::make_unique<SchemeProduct>(scheme, p),
                            scheme.panel_row_bytes / scheme.blocking.panel_cols, costs::winograd_byte);
      }
    }
    if (sizeof(T) == 8 && p % 2 == 1) offer(paired_product(prime_));
    if (!holds_remainders && modulus_bits() > dense_cutoffs.least_crt_bits) offer(crt_product(*this, kernel));
  }

  void add(View c, ConstView a) const override { by_rows(c, a, loops_.add); }
  void subtract(View c, ConstView a) const override { by_rows(c, a, loops_.subtract); }

  void scale(View c, ConstView scalar) const override {
    const T factor = *scalar.row_as<T>(0);
    for (Index i = 0; i < c.rows; ++i) {
      T* row = c.row_as<T>(i);
      for (Index j = 0; j < c.cols; j += chunk) {
        std::array<T, chunk> values;  // NOLINT(cppcoreguidelines-pro-type-member-init)
        const Index count = std::min(chunk, c.cols - j);
        std::memcpy(values.data(), row + j, count * sizeof(T));
        loops_.add_multiple(row + j, values.data(), count, nmod_sub(factor, 1, mod_), prime_);
      }
    }
  }

  void invert(View scalar) const override {
    T& value = *scalar.row_as<T>(0);
    ulong inverse = 0;
    if (n_gcdinv(&inverse, value, mod_.n) != 1) throw ZeroDivisor(std::array<std::uint64_t, 1>{value});
    value = static_cast<T>(inverse);
  }

  void subtract_outer(View c, ConstView column, ConstView row) const override {
    for (Index i = 0; i < c.rows; ++i) {
      const T factor = *column.row_as<T>(i);
      if (factor != 0) loops_.add_multiple(c.row_as<T>(i), row.data, c.cols, mod_.n - factor, prime_);
    }
  }

 private:
  static constexpr Index chunk = 512;

  template <class Loop>
  void by_rows(View c, ConstView a, Loop loop) const {
    const auto row_bytes = static_cast<Index>(c.cols * sizeof(T));
    if (c.stride == row_bytes && a.stride == row_bytes) return loop(c.data, a.data, c.rows * c.cols, prime_);
    for (Index i = 0; i < c.rows; ++i) loop(c.row_as<T>(i), a.row_as<T>(i), c.cols, prime_);
  }

  nmod_t mod_;
  WordPrime prime_;
  const EntryLoops& loops_;
};

std::shared_ptr<const FieldWithMethods> make_ring(std::uint64_t m, const Kernel& kernel, bool holds_remainders) {
  if (m <= UINT8_MAX) return std::make_shared<WordField<std::uint8_t>>(m, kernel, holds_remainders);
  if (m <= UINT16_MAX) return std::make_shared<WordField<std::uint16_t>>(m, kernel, holds_remainders);
  if (m <= UINT32_MAX) return std::make_shared<WordField<std::uint32_t>>(m, kernel, holds_remainders);
  return std::make_shared<WordField<std::uint64_t>>(m, kernel, holds_remainders);
}

}  // namespace

std::shared_ptr<const Field> make_word_field(std::uint64_t p, const Kernel& kernel) {
  if (n_is_prime(p) == 0) throw std::invalid_argument("the modulus " + std::to_string(p) + " is not prime");
  return make_ring(p, kernel, false);
}

std::shared_ptr<const Field> make_word_ring(std::uint64_t m, const Kernel& kernel) {
  return make_ring(m, kernel, false);
}

std::shared_ptr<const FieldWithMethods> make_crt_ring(std::uint64_t m, const Kernel& kernel) {
  return make_ring(m, kernel, true);
}

}  // namespace sage_krylov
