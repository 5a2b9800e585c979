#include "dense/products/cyclic/cyclic_product.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/kernels/vectors.hpp"
#include "runtime/rounding.hpp"
#include "runtime/threads.hpp"
// FLINT defines macros that standard headers must not see.
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

namespace sage_krylov {
namespace {

constexpr Index most_levels = 32;
constexpr Index most_primes = 48;
constexpr double bits_of_prime = 48.98;  // a lower bound for each of those
constexpr Index polled_size = 1 << 16;   // from here on, an interrupt is looked for before each transform

struct FourierPrime {
  nmod_t mod;
  double value, inverse;
  // Number l is a root of unity of the order 2^(l + 2), and is the square of the next one. Their inverses follow.
  std::array<std::array<double, most_levels - 1>, 2> generators;
};

double nearest_to_zero(std::uint64_t x, std::uint64_t q) {
  return static_cast<double>(x) - (x > q / 2 ? static_cast<double>(q) : 0);
}

FourierPrime fourier_prime(std::uint64_t q) {
  FourierPrime prime{{}, static_cast<double>(q), 1 / static_cast<double>(q), {}};
  nmod_init(&prime.mod, q);
  std::uint64_t nonsquare = 2;
  while (nmod_pow_ui(nonsquare, q / 2, prime.mod) == 1) ++nonsquare;
  const std::uint64_t root = nmod_pow_ui(nonsquare, q >> most_levels, prime.mod);
  std::array<std::uint64_t, 2> powers{root, n_invmod(root, q)};
  for (Index level = most_levels - 2; level >= 0; --level) {
    for (Index side = 0; side < 2; ++side) {
      prime.generators[side][level] = nearest_to_zero(powers[side], q);
      powers[side] = nmod_mul(powers[side], powers[side], prime.mod);
    }
  }
  return prime;
}

// The largest primes below 2^49 that are 1 modulo 2^32.
const std::array<FourierPrime, most_primes>& fourier_primes() {
  static const auto primes = [] {
    std::array<FourierPrime, most_primes> found{};
    std::uint64_t q = (std::uint64_t{1} << 49U) + 1;
    for (FourierPrime& prime : found) {
      do q -= std::uint64_t{1} << most_levels;
      while (n_is_prime(q) == 0);
      prime = fourier_prime(q);
    }
    return found;
  }();
  return primes;
}

// The integers stay below 63/64 of the product of the primes, which `join` needs.
Index primes_needed(const Field& field, double terms) {
  const double bits = field.is_wide() ? static_cast<double>(field.modulus_bits())
                                      : std::log2(static_cast<double>(field.modulus()[0] - 1));
  return static_cast<Index>((2 * bits + std::log2(terms) + 0.03) / bits_of_prime) + 1;
}

double levels_of(Index size) { return std::countr_zero(static_cast<std::size_t>(size)); }

// Has room for `count` items, and for the vector that a kernel may read or write after them.
template <class T>
struct Scratch {
  explicit Scratch(Index count, Index words = 1, Buffer::Fill fill = Buffer::Fill::zero)
      : buffer(sizeof(T) * (count + point_block) * words, fill), data(reinterpret_cast<T*>(buffer.data())) {}
  Buffer buffer;
  T* data;
};

}  // namespace

CyclicProduct::CyclicProduct(const Field& field, Index size, double terms, const TransformLoops& loops)
    : field_(field),
      loops_(loops),
      size_(size),
      primes_(primes_needed(field, terms)),
      roots_(2 * primes_ * (size / 2 + point_block) * sizeof(double), Buffer::Fill::zero) {
  const NearestRounding rounding;
  const auto primes = std::span(fourier_primes()).first(primes_);
  const Limbs p(field.modulus().begin(), field.modulus().end());
  for (Index s = 0; s <= primes_; ++s) {
    Limbs cofactor = field.is_wide() ? Limbs{1} : Limbs{0, 1};
    for (Index other = 0; other < primes_; ++other) multiply_by_word(cofactor, other == s ? 1 : primes[other].mod.n);
    cofactor = remainder_of(cofactor, p);
    if (s == primes_) mpn_sub_n(cofactor.data(), p.data(), cofactor.data(), std::ssize(p));
    cofactors_.insert(cofactors_.end(), cofactor.begin(), cofactor.end());
  }
  for (Index s = 0; s < primes_; ++s) {
    const nmod_t mod = primes[s].mod;
    std::uint64_t product = size;
    for (Index other = 0; other < primes_; ++other)
      product = nmod_mul(product, other == s ? 1 : primes[other].mod.n % mod.n, mod);
    factors_.push_back(nearest_to_zero(n_invmod(product, mod.n), mod.n));
    for (const bool inverse : {false, true})
      loops.fill_roots(roots(s, inverse), size / 2, primes[s].generators[inverse ? 1 : 0].data(), primes[s].value);
  }
}

double CyclicProduct::cycles(const Field& field, Index size, double terms, ProductShape shape,
                             const TransformLoops& loops) {
  const Index primes = primes_needed(field, terms);
  // One prime is kept in reserve, since an estimate may be made for rows that are shorter than the longest.
  if (field.degree() > 1 || primes >= most_primes || levels_of(size) > most_levels)
    return std::numeric_limits<double>::infinity();
  const auto m = static_cast<double>(shape.m);
  const auto k = static_cast<double>(shape.k);
  const auto n = static_cast<double>(shape.n);
  const auto words = static_cast<double>(field.entry_words());
  const double transform = costs::transform_move + loops.cycles * levels_of(size);
  const double read = field.modulus_bits() < 49 ? 0 : costs::transform_read * loops.cycles * words;
  const double joined = primes == 1 ? 0 : costs::transform_join * (field.is_wide() ? words + 4 : 1);
  const bool is_cached = static_cast<double>(primes * size) * k * n < dense_cutoffs.cached_values;
  const double point = (is_cached ? 0 : costs::transform_uncached * (k + std::min(m, k)) * n) +
                       (m + n) * k * (transform + read) + m * n * (transform + joined + loops.cycles * (k + 2) / 1.5);
  return static_cast<double>(primes) *
         (costs::transform_call + costs::transform_entry * (m * k + k * n + m * n) + static_cast<double>(size) * point);
}

double CyclicProduct::transform_cycles() const {
  return static_cast<double>(primes_ * size_) * (costs::transform_move + loops_.cycles * levels_of(size_));
}

double* CyclicProduct::roots(Index prime, bool inverse) const {
  return reinterpret_cast<double*>(roots_.data()) + (2 * prime + (inverse ? 1 : 0)) * (size_ / 2 + point_block);
}

// An odd number of polynomials spreads the blocks of one of them over all the sets of the cache.
CyclicProduct::Values CyclicProduct::room_for(Index polynomials) const {
  const double count = static_cast<double>(primes_ * size_) * static_cast<double>(polynomials | 1);
  return {(polynomials | 1) * point_block, Buffer::of_size(count * sizeof(double), Buffer::Fill::undefined)};
}

PointBlocks CyclicProduct::blocks(const Values& values, Index prime, Index polynomial) const {
  auto* all = reinterpret_cast<double*>(values.buffer.data());
  return {all + prime * (size_ / point_block) * values.step + polynomial * point_block, values.step, size_};
}

void CyclicProduct::evaluate(const Values& values, Index first, Index step, ConstView polynomials) const {
  const Index used = polynomials.cols;
  const double cycles = static_cast<double>(polynomials.rows) * transform_cycles();
  parallel_ranges(polynomials.rows, 1, cycles, [&](Index start, Index count) {
    const NearestRounding rounding;
    const Scratch<std::uint64_t> words(used, field_.entry_words());
    const Scratch<double> x(size_, 1, Buffer::Fill::undefined);
    for (Index i = start; i < start + count; ++i) {
      widen(words.data, polynomials.row(i));
      for (Index s = 0; s < primes_; ++s) {
        if (size_ >= polled_size) poll();
        const double q = fourier_primes()[s].value;
        loops_.read(x.data, words.data, used, field_.modulus_bits(), q);
        std::fill(x.data + used, x.data + size_, 0);
        loops_.forward(blocks(values, s, first + i * step), x.data, used, roots(s, false), q);
      }
    }
  });
}

void CyclicProduct::multiply(const Values& c, const Values& a, const Values& b, ProductShape shape) const {
  const Index count = size_ / point_block;
  const double each = loops_.cycles * static_cast<double>(point_block * shape.m * shape.k * shape.n);
  for (Index s = 0; s < primes_; ++s) {
    parallel_ranges(count, 1, each * static_cast<double>(count), [&](Index first, Index length) {
      const NearestRounding rounding;
      for (Index block = first; block < first + length; ++block) {
        const auto at = [&](const Values& values) { return blocks(values, s, 0).data + block * values.step; };
        loops_.multiply(at(c), at(a), at(b), shape.m, shape.k, shape.n, fourier_primes()[s].value);
      }
    });
  }
}

void CyclicProduct::interpolate(View polynomials, const Values& values, Index first, Index degree) const {
  const Index used = polynomials.cols;
  const double cycles = static_cast<double>(polynomials.rows) * transform_cycles();
  parallel_ranges(polynomials.rows, 1, cycles, [&](Index start, Index count) {
    const NearestRounding rounding;
    const Scratch<double> x(size_, 1, Buffer::Fill::undefined);
    std::fill_n(x.data + size_, point_block, 0);
    const Scratch<std::uint64_t> remainders(used, primes_, Buffer::Fill::undefined);
    const Scratch<std::uint64_t> entries(primes_ > 1 ? used : 0, field_.entry_words(), Buffer::Fill::undefined);
    for (Index i = start; i < start + count; ++i) {
      for (Index s = 0; s < primes_; ++s) {
        if (size_ >= polled_size) poll();
        const double q = fourier_primes()[s].value;
        loops_.backward(x.data, blocks(values, s, first + i), roots(s, true), q);
        loops_.write(remainders.data + s * used, x.data + degree, used, factors_[s], q,
                     primes_ > 1 ? q : static_cast<double>(field_.modulus()[0]));
      }
      if (primes_ > 1) join(entries.data, remainders.data, used);
      narrow(polynomials.row(i), primes_ > 1 ? entries.data : remainders.data);
    }
  });
}

// This is the formula of crt_system.hpp. For a p of one word, Montgomery's method reduces the sum and divides it by
// 2^64. That p is odd, since one prime is enough for GF(2).
void CyclicProduct::join(std::uint64_t* entries, const std::uint64_t* remainders, Index count) const {
  const auto& primes = fourier_primes();
  const LongModulus modulus(field_.modulus());
  const WordPrime word{modulus.p[0], 0, inverse_modulo_word(modulus.p[0]), {}, 0};  // redc needs no more of it
  Limbs work = modulus.scratch();
  for (Index t = 0; t < count; ++t) {
    double excess = 1.0 / 128;
    for (Index s = 0; s < primes_; ++s)
      excess += static_cast<double>(static_cast<std::int64_t>(remainders[s * count + t])) * primes[s].inverse;
    const auto multiplier = [&](Index s) {
      return s < primes_ ? remainders[s * count + t] : static_cast<std::uint64_t>(static_cast<std::int64_t>(excess));
    };
    if (modulus.size == 1) {
      __uint128_t total = 0;
      for (Index s = 0; s <= primes_; ++s) total += __uint128_t{multiplier(s)} * cofactors_[s];
      entries[t] = redc(total, word);
      continue;
    }
    std::fill_n(work.data(), modulus.size + 1, 0);
    for (Index s = 0; s <= primes_; ++s)
      work[modulus.size] += mpn_addmul_1(work.data(), &cofactors_[s * modulus.size], modulus.size, multiplier(s));
    modulus.update_reduced(entries + t * modulus.size, work, modulus.size + 1, Update::assign);
  }
}

}  // namespace sage_krylov
