// NEON with the dot-product instructions: sdot multiplies 16 pairs of signed bytes.
#include <arm_neon.h>

#include "dense/kernels/costs.hpp"
#include "dense/kernels/digit_tiles.hpp"

namespace sage_krylov {
namespace {

struct Dotprod {
  using Vector = int32x4_t;
  static constexpr std::ptrdiff_t lanes = 4;
  static constexpr int rows = 4;
  static constexpr int vectors = 4;
  static constexpr bool is_left_signed = true;

  static Vector load(const std::uint32_t* from) { return vreinterpretq_s32_u32(vld1q_u32(from)); }
  static void store(std::int32_t* to, Vector sums) { vst1q_s32(to, sums); }
  static Vector broadcast(std::uint32_t lane) { return vreinterpretq_s32_u32(vdupq_n_u32(lane)); }
  static void add_dot(Vector& sums, Vector left, Vector right) {
    sums = vdotq_s32(sums, vreinterpretq_s8_s32(right), vreinterpretq_s8_s32(left));
  }
};

constexpr DigitLoops digits = digit_loops<Dotprod>(costs::dotprod_speed);

}  // namespace

extern constinit const KernelPart dotprod_part{feature::neon | feature::dotprod, {.digits = &digits}};

}  // namespace sage_krylov
