// The functions of EntryLoops, in plain C++ that the compiler can vectorise.
#pragma once

#include <type_traits>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
template <class T>
struct Rows {
  using Lane = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  using Half = std::conditional_t<sizeof(T) == 1, std::uint16_t, T>;
  using Full =
      std::conditional_t<sizeof(T) <= 2, std::uint32_t, std::conditional_t<sizeof(T) == 4, std::uint64_t, __uint128_t>>;
  static constexpr unsigned width = 8 * sizeof(Half);

  // c[j] = update(c[j], a[j]). The last block overlaps the one before it, which spares a scalar loop for the rest.
  template <class Update>
  static void update_all(T* __restrict c, const T* __restrict a, Size count, Update update) {
    constexpr Size block = sizeof(T) == 8 ? 1 : 32;
    if (count < block) {
      for (Size j = 0; j < count; ++j) c[j] = update(c[j], a[j]);
      return;
    }
    T last[block];
    for (Size j = 0; j < block; ++j) last[j] = update(c[count - block + j], a[count - block + j]);
    const Size whole = (count - 1) / block * block;
    for (Size j = 0; j < whole; ++j) c[j] = update(c[j], a[j]);
    for (Size j = 0; j < block; ++j) c[count - block + j] = last[j];
  }

  template <T (*Operation)(T, T, T)>
  static void combine(void* c, const void* a, Size count, const WordPrime& prime) {
    const auto p = static_cast<T>(prime.p);
    update_all(static_cast<T*>(c), static_cast<const T*>(a), count, [p](T x, T y) { return Operation(x, y, p); });
  }

  // Adds a s / R modulo p to c, by Montgomery's method with R = 2^width. The quotient q is chosen so that a s and q p
  // have the same low half. The difference of their high halves is then a s / R modulo p. If this function were
  // inlined, the compiler would no longer see that its multiplications need only the width of Half.
  [[gnu::noinline]] static void add_montgomery_multiple(T* c, const T* a, Size count, Half s, Half s_over_p, Half p) {
    update_all(c, a, count, [=](T x, Half y) {
      const auto quotient = static_cast<Half>(static_cast<Lane>(y) * s_over_p);
      const auto high = static_cast<Half>(static_cast<Full>(y) * s >> width);
      const auto excess = static_cast<Half>(static_cast<Full>(quotient) * p >> width);
      const auto term = static_cast<Half>(high - excess + (high < excess ? p : 0));
      return modular_sum(x, static_cast<T>(term), static_cast<T>(p));
    });
  }

  // Adds a s modulo an even p, which Montgomery's method cannot serve. With the ratio s R / p rounded down, the
  // quotient is at most 1 too small, as in Shoup's method.
  [[gnu::noinline]] static void add_plain_multiple(T* c, const T* a, Size count, Half s, Half p) {
    if ((p & (p - 1)) == 0) {
      return update_all(c, a, count,
                        [=](T x, Half y) { return static_cast<T>((x + static_cast<Lane>(y) * s) & (p - 1)); });
    }
    const auto ratio = static_cast<Half>((static_cast<Full>(s) << width) / p);
    update_all(c, a, count, [=](T x, Half y) {
      const auto quotient = static_cast<Half>(static_cast<Full>(y) * ratio >> width);
      const Full term = static_cast<Full>(y) * s - static_cast<Full>(quotient) * p;
      return modular_sum(x, static_cast<T>(term < p ? term : term - p), static_cast<T>(p));
    });
  }

  static void add_multiple(void* c, const void* a, Size count, std::uint64_t scalar, const WordPrime& prime) {
    if (scalar == 1) return combine<modular_sum<T>>(c, a, count, prime);
    if (scalar == prime.p - 1) return combine<difference<T>>(c, a, count, prime);
    const auto p = static_cast<Half>(prime.p);
    if (p % 2 == 0)
      return add_plain_multiple(static_cast<T*>(c), static_cast<const T*>(a), count, static_cast<Half>(scalar), p);
    const auto s = static_cast<Half>(width == 64 ? redc(static_cast<__uint128_t>(scalar) * prime.weights[2], prime)
                                                 : (static_cast<Full>(scalar) << width) % p);
    add_montgomery_multiple(static_cast<T*>(c), static_cast<const T*>(a), count, s,
                            static_cast<Half>(s * prime.montgomery), p);
  }

  static constexpr double cycles = sizeof(T) == 8      ? costs::long_multiple
                                   : sizeof(T) == 4    ? costs::medium_multiple
                                   : vector_bytes > 16 ? costs::short_multiple
                                                       : costs::portable_short_multiple;
  static constexpr EntryLoops table{combine<modular_sum<T>>, combine<difference<T>>, add_multiple, cycles};
};

constexpr EntryLoops entry_loops[4] = {Rows<std::uint8_t>::table, Rows<std::uint16_t>::table,
                                       Rows<std::uint32_t>::table, Rows<std::uint64_t>::table};
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace
}  // namespace sage_krylov
