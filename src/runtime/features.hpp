// The instruction sets that a processor may have, as bits. A kernel includes this file, so it holds only constants.
#pragma once

namespace sage_krylov {

using Features = unsigned;

namespace feature {

constexpr Features avx2 = 1U << 0U;  // with FMA, BMI2 and PCLMULQDQ
constexpr Features avx_vnni = 1U << 1U;
constexpr Features avx512 = 1U << 2U;  // its parts F, BW, DQ and VL
constexpr Features avx512_vnni = 1U << 3U;
constexpr Features amx = 1U << 4U;
constexpr Features neon = 1U << 5U;
constexpr Features dotprod = 1U << 6U;  // the dot-product instructions of ARM
constexpr Features gfni = 1U << 7U;

}  // namespace feature
}  // namespace sage_krylov
