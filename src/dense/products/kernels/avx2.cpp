// AVX2: vpmaddwd multiplies 16 pairs of 16-bit digits.
#include <immintrin.h>

#include "dense/products/kernels/register_tile.hpp"
#include "dense/products/kernels/residue_loops.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

struct Avx2 {
  using Vector = __m256i;
  static constexpr std::ptrdiff_t lanes = 8;
  static constexpr int rows = 6;

  static Vector load(const std::uint32_t* from) { return _mm256_load_si256(reinterpret_cast<const Vector*>(from)); }
  static void store(std::int32_t* to, Vector sums) { _mm256_store_si256(reinterpret_cast<Vector*>(to), sums); }
  static Vector broadcast(std::uint32_t lane) { return _mm256_set1_epi32(static_cast<int>(lane)); }
  // In assembly, because GCC spills the sums when it schedules the intrinsics.
  static void add_dot(Vector& sums, Vector left, Vector right) {
    const Vector products = _mm256_madd_epi16(left, right);
    asm("vpaddd %1, %0, %0" : "+x"(sums) : "x"(products));
  }
};

}  // namespace

constinit const Kernel avx2_kernel{
    "avx2",        2, 1, costs::avx2_speed, multiply_tile<Avx2>, multiply_row<Avx2>, nullptr, nullptr, entry_loops<2>,
    &residue_loops};

}  // namespace sage_krylov
