// The part that needs no particular instruction set. The other parts are tested against it.
#include "dense/kernels/crt_loops.hpp"
#include "dense/kernels/entry_loops.hpp"
#include "dense/kernels/sparse/loops.hpp"
#include "dense/kernels/table_scheme.hpp"
#include "dense/kernels/tile_formats.hpp"
#include "dense/kernels/transform_loops.hpp"

namespace sage_krylov {
namespace {

// These tiles fit in 16 registers of 128 bits.
using Whole = DoubleUnit<1, 4, 2>;
using InTwoParts = DoubleUnit<2, 2, 2>;

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr Scheme schemes[] = {
    trit_scheme(costs::portable_trits),
    tile_scheme<Whole, std::uint8_t>("doubles", costs::portable_doubles),
    tile_scheme<Whole, std::uint16_t>("doubles", costs::portable_doubles),
    tile_scheme<Whole, std::uint32_t>("doubles", costs::portable_doubles),
    tile_scheme<InTwoParts, std::uint32_t>("split doubles", costs::portable_split_doubles),
};
constexpr SchemeList list{schemes, sizeof schemes / sizeof(Scheme)};
constexpr Scheme bits = bit_scheme(costs::portable_bits);

constexpr TransformLoops transforms = transform_loops(costs::portable_transform);

}  // namespace

extern constinit const KernelPart portable_part{0,
                                                {.schemes = &list,
                                                 .bits = &bits,
                                                 .loops = entry_loops,
                                                 .crt = crt_loops,
                                                 .transforms = &transforms,
                                                 .sparse = &sparse_loops}};

}  // namespace sage_krylov
