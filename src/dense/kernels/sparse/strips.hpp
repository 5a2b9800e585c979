// What the functions of SparseLoops share. A unit computes one strip of one row of the result, with its sums in
// registers.
#pragma once

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#include <type_traits>

#include "dense/kernels/sparse/interface.hpp"
#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why
namespace sparse {

using Word = std::uint64_t;

// A strip of that many bytes, as `count` vectors with lanes of the type T.
template <class T, Size Bytes>
struct Strip {
  static constexpr Size size = least(Bytes, vector_bytes);
  static constexpr Size count = Bytes / size;
  using Vector [[gnu::vector_size(size)]] = T;

  static Vector load(const void* from, Size v) {
    Vector x;
    __builtin_memcpy(&x, static_cast<const char*>(from) + v * size, size);
    return x;
  }
  static void store(void* to, Size v, Vector x) { __builtin_memcpy(static_cast<char*>(to) + v * size, &x, size); }
};

// Multiplies the low halves of lanes of 64 bits.
template <bool IsSigned, class V>
V product_of_halves(V a, V b) {
#if defined(__AVX512F__)
  // The mask selects all lanes. Without it, GCC 12 gives a false warning.
  if constexpr (sizeof(V) == 64)
    return V(IsSigned ? _mm512_maskz_mul_epi32(0xff, __m512i(a), __m512i(b))
                      : _mm512_maskz_mul_epu32(0xff, __m512i(a), __m512i(b)));
#endif
#if defined(__AVX2__)
  if constexpr (sizeof(V) == 32)
    return V(IsSigned ? _mm256_mul_epi32(__m256i(a), __m256i(b)) : _mm256_mul_epu32(__m256i(a), __m256i(b)));
  if constexpr (sizeof(V) == 16)
    return V(IsSigned ? _mm_mul_epi32(__m128i(a), __m128i(b)) : _mm_mul_epu32(__m128i(a), __m128i(b)));
#elif defined(__ARM_NEON)
  if constexpr (sizeof(V) == 16) {
    const uint32x2_t x = vmovn_u64(uint64x2_t(a));
    const uint32x2_t y = vmovn_u64(uint64x2_t(b));
    return IsSigned ? V(vmull_s32(vreinterpret_s32_u32(x), vreinterpret_s32_u32(y))) : V(vmull_u32(x, y));
  }
#endif
  using Half = std::conditional_t<IsSigned, std::int32_t, std::uint32_t>;
  for (Size lane = 0; lane < Size{sizeof(V) / 8}; ++lane)
    a[lane] = static_cast<Word>(static_cast<Half>(a[lane])) * static_cast<Word>(static_cast<Half>(b[lane]));
  return a;
}

// The high halves of the products of lanes of 16 bits.
template <class V>
V high_product(V a, V b) {
#if defined(__AVX512F__)
  if constexpr (sizeof(V) == 64) return V(_mm512_mulhi_epu16(__m512i(a), __m512i(b)));
#endif
#if defined(__AVX2__)
  if constexpr (sizeof(V) == 32) return V(_mm256_mulhi_epu16(__m256i(a), __m256i(b)));
  if constexpr (sizeof(V) == 16) return V(_mm_mulhi_epu16(__m128i(a), __m128i(b)));
#elif defined(__ARM_NEON)
  return vuzp2q_u16(vreinterpretq_u16_u32(vmull_u16(vget_low_u16(a), vget_low_u16(b))),
                    vreinterpretq_u16_u32(vmull_high_u16(a, b)));
#endif
  for (Size lane = 0; lane < Size{sizeof(V) / 2}; ++lane) a[lane] = std::uint32_t{a[lane]} * b[lane] >> 16U;
  return a;
}

// The sum and the difference of lanes from 0 to p - 1, modulo p.
template <class V>
V lane_difference(V a, V b, V p) {
  return a - b + (V(a < b) & p);
}
template <class V>
V lane_sum(V a, V b, V p) {
  return lane_difference<V>(a, p - b, p);
}

// The entries of one row of the matrix, with the strip of the block that they read.
template <class Value>
struct Row {
  const std::uint32_t* columns;
  const Value* values;
  Size length;
  const std::uint8_t* x;
  Size stride;
  bool adds;

  template <class T = std::uint8_t>
  [[nodiscard]] const T* source(Size k) const {
    return reinterpret_cast<const T*>(x + columns[k] * stride);
  }
  // A large block is not in the cache, so each entry asks for the strip of a later one.
  void prefetch(Size k) const { __builtin_prefetch(source(k + sparse_lookahead)); }
};

// Calls compute(row of the result, row of the matrix) for each row of the run. A value takes `size` items.
template <class Value, class Compute>
[[gnu::always_inline]] inline void for_each_row(const SparseRun run, const SparseBlocks blocks, Size size,
                                                const Compute& compute) {
  Row<Value> row{run.columns, reinterpret_cast<const Value*>(run.values), run.length, blocks.x, blocks.bytes, run.adds};
  for (Size r = 0; r < run.rows; ++r, row.columns += run.length, row.values += size * run.length)
    compute(blocks.y + run.targets[r] * blocks.bytes, row);
}

// The same for each strip of that many bytes.
template <class Value, class Compute>
[[gnu::always_inline]] inline void for_each_strip(const SparseRun& run, const SparseBlocks& blocks, Size size,
                                                  Size bytes, const Compute& compute) {
  for_each_row<Value>(run, blocks, size, [&](std::uint8_t* y, Row<Value> row) {
    for (const std::uint8_t* end = y + row.stride; y < end; y += bytes, row.x += bytes) compute(y, row);
  });
}

// Takes the widest strip of which a row is a whole number. The last of the sizes divides every row.
template <class Unit, Size Bytes, Size... Narrower>
void by_widest_strip(const SparseRun& run, const SparseBlocks& blocks, const SparsePrime& prime) {
  if constexpr (sizeof...(Narrower) > 0) {
    if (blocks.bytes % Bytes != 0) return by_widest_strip<Unit, Narrower...>(run, blocks, prime);
  }
  Unit::template multiply<Bytes>(run, blocks, prime);
}

}  // namespace sparse
}  // namespace
}  // namespace sage_krylov
