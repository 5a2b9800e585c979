// The arithmetic of GF(p) for odd p below 2^64. FLINT computes with single elements, and a kernel does the rest.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "dense/fields/arithmetics.hpp"
#include "dense/products/digit_product.hpp"
#include "dense/products/kernels/select.hpp"
#include "dense/products/residue_product.hpp"
#include "runtime/cutoffs.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

WordPrime describe(nmod_t mod) {
  WordPrime prime{mod.n, ceil_div(64 - std::countl_zero(mod.n), 8), mod.n, {}, 0};
  // Each step of Newton's method doubles the number of correct bits in the inverse of p.
  for (int step = 0; step < 5; ++step) prime.montgomery *= 2 - mod.n * prime.montgomery;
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

template <class T>
class WordField final : public Field, public DigitCodec {
 public:
  explicit WordField(std::uint64_t p)
      : Field({&p, 1}, sizeof(T)),
        DigitCodec(kernel_choice().acquire(), ceil_div(modulus_bits(), 8)),
        mod_(flint_modulus(p)),
        prime_(describe(mod_)),
        loops_(kernel.loops[std::countr_zero(sizeof(T))]) {
    if constexpr (sizeof(T) == 8) {
      const auto make_ring = [](std::uint64_t m) {
        const auto ring = std::make_shared<const WordField<std::uint8_t>>(m);
        return ResidueSystem::Ring{ring, *ring};
      };
      for (const Index terms : {Index{1} << 9, Index{1} << 14, ResidueSystem::greatest_depth}) {
        systems_.emplace_back(kernel, prime_, terms, make_ring);
      }
    }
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
    value = static_cast<T>(n_invmod(value, mod_.n));
  }

  void subtract_outer(View c, ConstView column, ConstView row) const override {
    for (Index i = 0; i < c.rows; ++i) {
      const T factor = *column.row_as<T>(i);
      if (factor != 0) loops_.add_multiple(c.row_as<T>(i), row.data, c.cols, mod_.n - factor, prime_);
    }
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (is_tiny(c.rows * c.cols, a.cols)) return multiply_classically(c, a, b, update);
    if (const ResidueSystem* system = cheaper_system(c.rows, a.cols, c.cols)) {
      return ResidueMultiplier(*system, b).multiply(c, a, update);
    }
    DigitMultiplier(*this, b).multiply(c, a, update);
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    if (is_tiny(b.cols, cutoffs.prepared_uses * b.rows)) return std::make_unique<PlainMultiplier>(b);
    // A prepared factor is expected to be multiplied by about as many rows as it has columns.
    if (const ResidueSystem* system = cheaper_system(b.cols, b.rows, b.cols))
      return std::make_unique<ResidueMultiplier>(*system, b);
    return std::make_unique<DigitMultiplier>(*this, b);
  }

  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    if (const ResidueSystem* system = cheaper_system(m, k, n)) return system->cycles(m, k, n);
    if (!is_tiny(m * n, k)) return cycles(m, k, n);
    return static_cast<double>(costs::word_call + m * n * (costs::word_term * k + costs::word_reduction));
  }

 private:
  static constexpr Index chunk = 512;

  static bool is_tiny(Index area, Index depth) {
    return area <= cutoffs.classical_product * Index{sizeof(T)} / 2 / (depth + cutoffs.classical_reduction);
  }

  // Returns the system of residues for a product of this shape, or null if digits are faster.
  [[nodiscard]] const ResidueSystem* cheaper_system(Index m, Index k, Index n) const {
    const auto system =
        std::find_if(systems_.begin(), systems_.end(), [&](const ResidueSystem& s) { return s.depth >= k; });
    return system != systems_.end() && system->cycles(m, k, n) < cutoffs.residue_advantage * cycles(m, k, n) ? &*system
                                                                                                             : nullptr;
  }

  template <class Loop>
  void by_rows(View c, ConstView a, Loop loop) const {
    const auto row_bytes = static_cast<Index>(c.cols * sizeof(T));
    if (c.stride == row_bytes && a.stride == row_bytes) return loop(c.data, a.data, c.rows * c.cols, prime_);
    for (Index i = 0; i < c.rows; ++i) loop(c.row_as<T>(i), a.row_as<T>(i), c.cols, prime_);
  }

  void multiply_classically(View c, ConstView a, ConstView b, Update update) const {
    using Sum = std::conditional_t<sizeof(T) <= 2, std::uint64_t, __uint128_t>;
    for (Index i = 0; i < c.rows; ++i) {
      for (Index j = 0; j < c.cols; ++j) {
        Sum total = 0;
        std::uint64_t carries = 0;
        for (Index k = 0; k < a.cols; ++k) {
          const Sum term = static_cast<Sum>(a.row_as<T>(i)[k]) * b.row_as<T>(k)[j];
          total += term;
          if constexpr (sizeof(T) == 8) carries += total < term ? 1 : 0;
        }
        const std::uint64_t value = reduce(carries, total);
        T& entry = c.row_as<T>(i)[j];
        entry = static_cast<T>(update == Update::assign ? value
                               : update == Update::add  ? nmod_add(entry, value, mod_)
                                                        : nmod_sub(entry, value, mod_));
      }
    }
  }

  [[nodiscard]] std::uint64_t reduce(std::uint64_t carries, __uint128_t total) const {
    if constexpr (sizeof(T) <= 2) return static_cast<std::uint64_t>(total) % mod_.n;
    // FLINT needs the carries to be less than p. They are, because there are none unless p is large.
    return n_lll_mod_preinv(carries, static_cast<std::uint64_t>(total >> 64U), static_cast<std::uint64_t>(total),
                            mod_.n, mod_.ninv);
  }

  void split_left(std::uint32_t* planes, Index step, ConstView row) const override {
    loops_.split_left(planes, step, row.data, row.cols, prime_);
  }

  void split_right(std::uint32_t* planes, Index step, ConstView rows) const override {
    loops_.split_right(planes, step, rows.data, rows.stride, rows.rows / kernel.lane_digits, prime_);
  }

  void fold(View tile, const std::int32_t* sums, Update update) const override {
    const Index cols = tile.cols;
    const bool keep = update != Update::assign;
    const int sign = update == Update::subtract ? -1 : 1;
    if (cols == tile_size) return loops_.fold(tile.data, tile.stride, tile.rows, sums, keep, sign, prime_);
    std::array<T, tile_size * tile_size> whole;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    loops_.fold(whole.data(), tile_size * sizeof(T), tile.rows, sums, false, 1, prime_);
    for (Index i = 0; i < tile.rows; ++i) {
      if (keep) {
        (sign > 0 ? loops_.add : loops_.subtract)(tile.row_as<T>(i), &whole[i * tile_size], cols, prime_);
      } else {
        std::memcpy(tile.row_as<T>(i), &whole[i * tile_size], cols * sizeof(T));
      }
    }
  }

  nmod_t mod_;
  WordPrime prime_;
  const EntryLoops& loops_;
  std::vector<ResidueSystem> systems_;
};

}  // namespace

std::shared_ptr<const Field> make_word_field(std::uint64_t p) {
  if (n_is_prime(p) == 0) throw std::invalid_argument("the modulus " + std::to_string(p) + " is not prime");
  if (p <= UINT8_MAX) return std::make_shared<WordField<std::uint8_t>>(p);
  if (p <= UINT16_MAX) return std::make_shared<WordField<std::uint16_t>>(p);
  if (p <= UINT32_MAX) return std::make_shared<WordField<std::uint32_t>>(p);
  return std::make_shared<WordField<std::uint64_t>>(p);
}

}  // namespace sage_krylov
