// The product over GF(2^k) by pclmulqdq, which multiplies two polynomials of 64 bits. Each entry of the result is one
// sum of products of polynomials, and is reduced once, by Barrett's method.
#pragma once

#include <immintrin.h>

#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
// An entry is `Length` words of the type T. If `Length` is 0, their number is not known in advance.
template <class T, Size Length>
struct Carryless {
  using Word = std::uint64_t;

  static __m128i in_register(Word x) { return _mm_cvtsi64_si128(static_cast<long long>(x)); }

  // Sum s collects the products of the words u and v with u + v = s.
  template <class X, class Y>
  [[gnu::always_inline]] static void add_product(__m128i* sums, const X* x, const Y* y, Size length) {
    for (Size u = 0; u < length; ++u) {
      for (Size v = 0; v < length; ++v) sums[u + v] ^= _mm_clmulepi64_si128(in_register(x[u]), in_register(y[v]), 0);
    }
  }

  // Turns the sums into a polynomial of 2 `length` words, and clears them.
  [[gnu::always_inline]] static void take(Word* words, __m128i* sums, Size length) {
    words[0] = 0;
    for (Size s = 0; s < 2 * length - 1; ++s) {
      words[s] ^= static_cast<Word>(sums[s][0]);
      words[s + 1] = static_cast<Word>(sums[s][1]);
      sums[s] = __m128i{};
    }
  }

  // Adds the remainder of the sums to the entry. Both they and the modulus are multiplied by t^shift meanwhile.
  [[gnu::always_inline]] static void add_remainder(T* entry, __m128i* sums, Word* x, Word* y, Size length,
                                                   const CarrylessTerms& terms) {
    const unsigned shift = terms.shift;
    take(x, sums, length);
    for (Size w = 2 * length - 1; w >= 0; --w) x[w] = x[w] << shift | (w > 0 ? x[w - 1] >> 1U >> (63 - shift) : 0);
    add_product(sums, x + length, terms.inverse, length);
    take(y, sums, length);
    for (Size w = length; w < 2 * length; ++w) x[w] ^= y[w];  // the quotient
    add_product(sums, x + length, terms.modulus, length);
    take(y, sums, length);
    for (Size w = 0; w < length; ++w) x[w] ^= y[w];
    for (Size w = 0; w < length; ++w)
      entry[w] ^= static_cast<T>(x[w] >> shift | (w + 1 < length ? x[w + 1] << 1U << (63 - shift) : 0));
  }

  static void multiply(const CarrylessTerms& shared) {
    const CarrylessTerms terms = shared;
    const Size length = Length > 0 ? Length : terms.words;
    __m128i own_sums[2 * Length + 1];
    Word own_words[2][2 * Length + 1];
    __m128i* sums = Length > 0 ? own_sums : reinterpret_cast<__m128i*>(terms.scratch);
    Word* x = Length > 0 ? own_words[0] : terms.scratch + 4 * length;
    Word* y = Length > 0 ? own_words[1] : terms.scratch + 6 * length;
    for (Size s = 0; s < 2 * length - 1; ++s) sums[s] = __m128i{};
    for (Size j = 0; j < terms.n; ++j) {
      for (Size i = 0; i < terms.m; ++i) {
        const T* row = reinterpret_cast<const T*>(terms.a + i * terms.a_stride);
        for (Size k = 0; k < terms.k; ++k)
          add_product(sums, row + k * length, reinterpret_cast<const T*>(terms.b + k * terms.b_stride) + j * length,
                      length);
        add_remainder(reinterpret_cast<T*>(terms.c + i * terms.c_stride) + j * length, sums, x, y, length, terms);
      }
    }
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

inline void add_carryless_terms(const CarrylessTerms& terms) {
  switch (terms.words) {
    case 0: return Carryless<std::uint32_t, 1>::multiply(terms);
    case 1: return Carryless<std::uint64_t, 1>::multiply(terms);
    case 2: return Carryless<std::uint64_t, 2>::multiply(terms);
    default: return Carryless<std::uint64_t, 0>::multiply(terms);
  }
}

}  // namespace
}  // namespace sage_krylov
