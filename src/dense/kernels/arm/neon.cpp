// NEON, which every 64-bit ARM processor has: smlal multiplies 8 pairs of bytes or 4 pairs of halves, and fmla 2 pairs
// of doubles. There are 32 registers.
#include <arm_neon.h>

#include "dense/kernels/sparse/loops.hpp"
#include "dense/kernels/table_scheme.hpp"
#include "dense/kernels/tile_formats.hpp"
#include "dense/kernels/transform_loops.hpp"

namespace sage_krylov {
namespace {

// What the units for integers share. A lane of 32 bits holds the entries of one step for one column. The instructions
// double the width, so a Sum has a register for the first two lanes and one for the last two. Each term of a step has
// its own place in them, and a carry adds the places that belong to one column.
struct Lanes {
  static constexpr int rows = 4;
  static constexpr int vectors = 2;
  static constexpr Size lanes = 4;

  static int32x4_t broadcast(const std::uint8_t* left) {
    std::int32_t lane = 0;
    __builtin_memcpy(&lane, left, sizeof lane);
    return vdupq_n_s32(lane);
  }
};

struct Bytes : ByteFormat<true>, Lanes {
  struct Sum {
    int16x8_t first, last;
  };

  // A step adds one product, which is at most h^2, to each sum of 16 bits.
  static Size period(std::uint64_t p) { return terms_within(INT16_MAX, (p / 2) * (p / 2)); }
  static int8x16_t load(const Right* right) { return vld1q_s8(right); }

  template <bool IsFirst>
  static void add(Sum& sum, int32x4_t lane, int8x16_t right) {
    const int8x16_t left = vreinterpretq_s8_s32(lane);
    if constexpr (IsFirst) {
      sum = {vmull_s8(vget_low_s8(left), vget_low_s8(right)), vmull_high_s8(left, right)};
    } else {
      sum = {vmlal_s8(sum.first, vget_low_s8(left), vget_low_s8(right)), vmlal_high_s8(sum.last, left, right)};
    }
  }
  static void carry(Total* totals, const Sum& sum, const Modulus& /*modulus*/) {
    vst1q_s32(totals, vaddq_s32(vld1q_s32(totals), vpaddq_s32(vpaddlq_s16(sum.first), vpaddlq_s16(sum.last))));
  }
};

struct Halves : HalfFormat, Lanes {
  struct Sum {
    int32x4_t first, last;
  };

  static int16x8_t load(const Right* right) { return vld1q_s16(right); }

  template <bool IsFirst>
  static void add(Sum& sum, int32x4_t lane, int16x8_t right) {
    const int16x8_t left = vreinterpretq_s16_s32(lane);
    if constexpr (IsFirst) {
      sum = {vmull_s16(vget_low_s16(left), vget_low_s16(right)), vmull_high_s16(left, right)};
    } else {
      sum = {vmlal_s16(sum.first, vget_low_s16(left), vget_low_s16(right)), vmlal_high_s16(sum.last, left, right)};
    }
  }
  static void carry(Total* totals, const Sum& sum, const Modulus& /*modulus*/) {
    const int32x4_t whole = vpaddq_s32(sum.first, sum.last);
    auto* low = reinterpret_cast<std::uint32_t*>(totals);  // it wraps around, which only unsigned numbers may do
    vst1q_u32(low, vaddq_u32(vld1q_u32(low), vreinterpretq_u32_s32(whole)));
    vst1q_s32(totals + batch_entries, vsraq_n_s32(vld1q_s32(totals + batch_entries), whole, 16));
  }
};

using Whole = DoubleUnit<1, 4, 4>;

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr Scheme schemes[] = {
    trit_scheme(costs::portable_trits),
    tile_scheme<Bytes, std::uint8_t>("bytes", costs::neon_bytes),
    tile_scheme<Halves, std::uint8_t>("halves", costs::neon_halves),
    tile_scheme<Halves, std::uint16_t>("halves", costs::neon_halves),
    tile_scheme<Whole, std::uint16_t>("doubles", costs::neon_doubles),
    tile_scheme<Whole, std::uint32_t>("doubles", costs::neon_doubles),
    tile_scheme<DoubleUnit<2, 2, 4>, std::uint32_t>("split doubles", costs::neon_split_doubles),
};
constexpr SchemeList list{schemes, sizeof schemes / sizeof(Scheme)};

constexpr TransformLoops transforms = transform_loops(costs::neon_transform);

}  // namespace

extern constinit const KernelPart neon_part{feature::neon,
                                            {.schemes = &list, .transforms = &transforms, .sparse = &sparse_loops}};

}  // namespace sage_krylov
