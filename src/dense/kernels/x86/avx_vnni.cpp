// AVX-VNNI: vpdpbusd multiplies 32 pairs of bytes, on processors that lack AVX-512.
#include <immintrin.h>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/digit_tiles.hpp"

namespace sage_krylov {
namespace {

struct AvxVnni {
  using Vector = __m256i;
  static constexpr std::ptrdiff_t lanes = 8;
  static constexpr int rows = 6;
  static constexpr int vectors = 2;
  static constexpr bool is_left_signed = false;

  static Vector load(const std::uint32_t* from) { return _mm256_load_si256(reinterpret_cast<const Vector*>(from)); }
  static void store(std::int32_t* to, Vector sums) { _mm256_store_si256(reinterpret_cast<Vector*>(to), sums); }
  static Vector broadcast(std::uint32_t lane) { return _mm256_set1_epi32(static_cast<int>(lane)); }
  // In assembly for the same reason as in vnni.cpp. Without the prefix, it would be the instruction of AVX-512.
  static void add_dot(Vector& sums, Vector left, Vector right) {
    asm("%{vex%} vpdpbusd %2, %1, %0" : "+x"(sums) : "x"(left), "x"(right));
  }
};

constexpr DigitLoops digits = digit_loops<AvxVnni>(costs::avx_vnni_speed);

}  // namespace

extern constinit const KernelPart avx_vnni_part{feature::avx2 | feature::avx_vnni, {.digits = &digits}};

}  // namespace sage_krylov
