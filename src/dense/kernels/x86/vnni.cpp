// AVX-512 VNNI: vpdpbusd multiplies 64 pairs of bytes.
#include <immintrin.h>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/digit_tiles.hpp"

namespace sage_krylov {
namespace {

struct Vnni {
  using Vector = __m512i;
  static constexpr std::ptrdiff_t lanes = 16;
  static constexpr int rows = 8;
  static constexpr int vectors = 2;
  static constexpr bool is_left_signed = false;

  static Vector load(const std::uint32_t* from) { return _mm512_load_si512(from); }
  static void store(std::int32_t* to, Vector sums) { _mm512_store_si512(to, sums); }
  static Vector broadcast(std::uint32_t lane) { return _mm512_set1_epi32(static_cast<int>(lane)); }
  // In assembly, because GCC copies the sums to another register around each intrinsic.
  static void add_dot(Vector& sums, Vector left, Vector right) {
    asm("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(left), "v"(right));
  }
};

constexpr DigitLoops digits = digit_loops<Vnni>(costs::vnni_speed);

}  // namespace

extern constinit const KernelPart vnni_part{feature::avx2 | feature::avx512 | feature::avx512_vnni,
                                            {.digits = &digits}};

}  // namespace sage_krylov
