// AVX2: vpmaddubsw multiplies 32 pairs of bytes, vpmaddwd 16 pairs of halves, vpmuldq 4 pairs of 32 bits, and vfmadd
// 4 pairs of doubles. vpshufb looks up 32 pieces of 4 bits in a table.
#include <immintrin.h>

#include "dense/kernels/crt_loops.hpp"
#include "dense/kernels/entry_loops.hpp"
#include "dense/kernels/map_scheme.hpp"
#include "dense/kernels/sparse/loops.hpp"
#include "dense/kernels/table_scheme.hpp"
#include "dense/kernels/tile_formats.hpp"
#include "dense/kernels/transform_loops.hpp"
#include "dense/kernels/x86/carryless_loops.hpp"
#include "dense/kernels/x86/word_unit.hpp"

namespace sage_krylov {
namespace {

// The sums are added in assembly, because GCC spills them to memory when it schedules the intrinsics.
void add_halves(__m256i& sums, __m256i terms) { asm("vpaddw %1, %0, %0" : "+x"(sums) : "x"(terms)); }
void add_lanes(__m256i& sums, __m256i terms) { asm("vpaddd %1, %0, %0" : "+x"(sums) : "x"(terms)); }

// What the units for integers share. A lane of 32 bits holds the entries of one step for one column.
struct Lanes {
  static constexpr int vectors = 2;
  static constexpr Size lanes = 8;

  static __m256i broadcast(const std::uint8_t* left) { return _mm256_broadcastd_epi32(_mm_loadu_si32(left)); }
  static __m256i load(const void* from) { return _mm256_load_si256(static_cast<const __m256i*>(from)); }
  static void add_to_totals(std::int32_t* totals, __m256i sums) {
    _mm256_store_si256(reinterpret_cast<__m256i*>(totals), _mm256_add_epi32(sums, load(totals)));
  }
};

struct Bytes : ByteFormat<false>, Lanes {
  using Sum = __m256i;
  static constexpr int rows = 6;

  // A step adds two products to a sum of 16 bits, each at most (p - 1) h. Below that limit nothing saturates.
  static Size period(std::uint64_t p) { return terms_within(INT16_MAX, 2 * (p - 1) * (p / 2)); }

  template <bool IsFirst>
  static void add(Sum& sum, __m256i left, __m256i right) {
    const __m256i terms = _mm256_maddubs_epi16(left, right);
    IsFirst ? void(sum = terms) : add_halves(sum, terms);
  }
  static void carry(Total* totals, Sum sum, const Modulus& /*modulus*/) {
    add_to_totals(totals, _mm256_madd_epi16(sum, _mm256_set1_epi16(1)));
  }
};

struct Halves : HalfFormat, Lanes {
  using Sum = __m256i;
  static constexpr int rows = 6;

  template <bool IsFirst>
  static void add(Sum& sum, __m256i left, __m256i right) {
    const __m256i terms = _mm256_madd_epi16(left, right);
    IsFirst ? void(sum = terms) : add_lanes(sum, terms);
  }
  static void carry(Total* totals, Sum sum, const Modulus& /*modulus*/) {
    add_to_totals(totals, sum);
    add_to_totals(totals + batch_entries, _mm256_srai_epi32(sum, 16));
  }
};

// Close to 2^16, the period of Halves is a single step. This unit keeps both parts of each total in registers, so each
// step is also a carry, and it needs no other.
struct FullHalves : HalfFormat, Lanes {
  struct Sum {
    __m256i low, high;
  };
  static constexpr int rows = 3;

  static Size period(std::uint64_t /*p*/) { return greatest_steps; }

  template <bool IsFirst>
  static void add(Sum& sum, __m256i left, __m256i right) {
    __m256i terms = _mm256_madd_epi16(left, right);
    if constexpr (IsFirst) {
      sum = {terms, _mm256_srai_epi32(terms, 16)};
    } else {
      asm("vpaddd %2, %0, %0; vpsrad $16, %2, %2; vpaddd %2, %1, %1" : "+x"(sum.low), "+x"(sum.high), "+x"(terms));
    }
  }
  static void carry(Total* totals, const Sum& sum, const Modulus& /*modulus*/) {
    add_to_totals(totals, sum.low);
    add_to_totals(totals + batch_entries, sum.high);
  }
};

// The right factor takes half the room of doubles, and is converted as it is read.
struct ConvertedDoubles : DoubleUnit<1, 6, 2> {
  using Right = std::int32_t;
  static Right right(std::uint32_t x, std::uint32_t p) { return balanced(x, p); }
  static Doubles load(const Right* right) {
    return _mm256_cvtepi32_pd(_mm_load_si128(reinterpret_cast<const __m128i*>(right)));
  }
};

// A table lists the images of all 16 pieces.
struct Shuffle {
  using Table [[gnu::vector_size(16), gnu::may_alias]] = std::uint8_t;
  static constexpr Size piece_bits = 4;

  static Table encode(const std::uint8_t* images) {
    Table table{};
    for (unsigned piece = 1; piece < 16; ++piece)
      table[piece] = table[piece & (piece - 1)] ^ images[__builtin_ctz(piece)];
    return table;
  }
  static Words load(const Table& table) {
    return reinterpret_cast<Words>(_mm256_broadcastsi128_si256(reinterpret_cast<__m128i>(table)));
  }
  static Words apply(Words table, Words pieces) {
    return reinterpret_cast<Words>(
        _mm256_shuffle_epi8(reinterpret_cast<__m256i>(table), reinterpret_cast<__m256i>(pieces)));
  }
};

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr MapScheme shuffles[] = {
    map_scheme<Shuffle, 4>("shuffles", costs::avx2_shuffles_4),
    map_scheme<Shuffle, 8>("shuffles", costs::avx2_shuffles_8),
    map_scheme<Shuffle, 16>("shuffles", costs::avx2_shuffles_16),
};
constexpr ListOf<MapScheme> shuffle_list{shuffles, sizeof shuffles / sizeof(MapScheme)};

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constexpr Scheme schemes[] = {
    trit_scheme(costs::avx2_trits),
    tile_scheme<Bytes, std::uint8_t>("bytes", costs::avx2_bytes),
    tile_scheme<Halves, std::uint8_t>("halves", costs::avx2_halves),
    tile_scheme<Halves, std::uint16_t>("halves", costs::avx2_halves),
    tile_scheme<FullHalves, std::uint16_t>("full halves", costs::avx2_full_halves),
    tile_scheme<ConvertedDoubles, std::uint32_t>("doubles", costs::avx2_doubles),
    tile_scheme<WordUnit<6, 1>, std::uint32_t>("words", costs::avx2_words),
};
constexpr SchemeList list{schemes, sizeof schemes / sizeof(Scheme)};
constexpr Scheme bits = bit_scheme(costs::avx2_bits);

constexpr TransformLoops transforms = transform_loops(costs::avx2_transform);

}  // namespace

extern constinit const KernelPart avx2_part{feature::avx2,
                                            {.schemes = &list,
                                             .bits = &bits,
                                             .loops = entry_loops,
                                             .crt = crt_loops,
                                             .transforms = &transforms,
                                             .sparse = &sparse_loops,
                                             .shuffles = &shuffle_list,
                                             .carryless = add_carryless_terms}};

}  // namespace sage_krylov
