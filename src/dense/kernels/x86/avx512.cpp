// AVX-512: the loops of avx2.cpp that gain from vectors of twice the length, where no dot product of bytes replaces
// them.
#include "dense/kernels/crt_loops.hpp"
#include "dense/kernels/entry_loops.hpp"
#include "dense/kernels/sparse/loops.hpp"
#include "dense/kernels/transform_loops.hpp"
#include "dense/kernels/x86/word_unit.hpp"

namespace sage_krylov {
namespace {

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr Scheme schemes[] = {
    tile_scheme<DoubleUnit<1, 8, 2>, std::uint32_t>("doubles on 512 bits", costs::avx512_doubles),
    tile_scheme<WordUnit<8, 1>, std::uint32_t>("words on 512 bits", costs::avx512_words),
};
constexpr SchemeList list{schemes, sizeof schemes / sizeof(Scheme)};

constexpr TransformLoops transforms = transform_loops(costs::avx512_transform);

}  // namespace

extern constinit const KernelPart avx512_part{feature::avx2 | feature::avx512,
                                              {.loops = entry_loops,
                                               .crt = crt_loops,
                                               .transforms = &transforms,
                                               .sparse = &sparse_loops,
                                               .long_schemes = &list}};

}  // namespace sage_krylov
