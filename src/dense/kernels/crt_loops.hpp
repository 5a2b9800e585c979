// The functions of CrtLoops. Both conversions are small matrix products in double precision, and crt_system.cpp
// chooses the sizes so that every sum stays below 2^52 in absolute value.
#pragma once

#include "dense/kernels/vectors.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// NOLINTBEGIN(modernize-avoid-c-arrays)
// Sets the block `result` to the sum of weights[t] times block t of `blocks`, for t < count.
[[gnu::always_inline]] inline void combine_blocks(double* result, const double* blocks, const double* weights,
                                                  Size count) {
  constexpr Size vectors = crt_block * sizeof(double) / vector_bytes;
  constexpr Size together = least(vectors, 8);
  for (Size first = 0; first < vectors; first += together) {
    const Doubles* terms = reinterpret_cast<const Doubles*>(blocks) + first;
    Doubles sums[together];
#pragma GCC unroll 8
    for (Size v = 0; v < together; ++v) sums[v] = terms[v] * weights[0];
    for (Size t = 1; t < count; ++t) {
#pragma GCC unroll 8
      for (Size v = 0; v < together; ++v) sums[v] += terms[t * vectors + v] * weights[t];
    }
#pragma GCC unroll 8
    for (Size v = 0; v < together; ++v) reinterpret_cast<Doubles*>(result)[first + v] = sums[v];
  }
}

// Cuts a block of entries, each of `length` numbers of type Word, into pieces.
template <class Word>
[[gnu::always_inline]] inline void cut_into_pieces(double* __restrict pieces, const Word* __restrict entries,
                                                   Size length, const CrtSizes& sizes) {
  const std::uint64_t mask = (std::uint64_t{1} << sizes.piece_bits) - 1;
  for (Size t = 0; t < sizes.pieces; ++t, pieces += crt_block) {
    const Size word = t * sizes.piece_bits / 64;
    const Size shift = t * sizes.piece_bits % 64;
    const bool straddles = length > 1 && word + 1 < length && shift + sizes.piece_bits > 64;
    for (Size j = 0; j < crt_block; ++j) {
      std::uint64_t bits = std::uint64_t{entries[j * length + word]} >> shift;
      if (straddles) bits |= std::uint64_t{entries[j * length + word + 1]} << (64 - shift);
      pieces[j] = __builtin_bit_cast(double, (bits & mask) | integer_exponent) - 0x1p52;
    }
  }
}

template <class T>
void split_into_remainders(void* remainders, Size step, const void* entries, const double* weights,
                           const CrtSizes& sizes, double* scratch) {
  if (sizes.entry_bytes == 4) {
    cut_into_pieces(scratch, static_cast<const std::uint32_t*>(entries), 1, sizes);
  } else if (sizes.entry_bytes == 8) {
    cut_into_pieces(scratch, static_cast<const std::uint64_t*>(entries), 1, sizes);
  } else if (sizes.entry_bytes == 16) {
    cut_into_pieces(scratch, static_cast<const std::uint64_t*>(entries), 2, sizes);
  } else {
    cut_into_pieces(scratch, static_cast<const std::uint64_t*>(entries), sizes.entry_bytes / 8, sizes);
  }
  for (Size s = 0; s < sizes.moduli; ++s) {
    alignas(64) double sums[crt_block];
    combine_blocks(sums, scratch, weights + s * sizes.pieces, sizes.pieces);
    const double m = sizes.values[s];
    const double inverse = sizes.inverses[s];
    const auto modulus = static_cast<std::uint32_t>(m);
    T* __restrict out = reinterpret_cast<T*>(static_cast<char*>(remainders) + s * step);
    for (Size j = 0; j < crt_block; ++j) {
      const auto r = static_cast<std::uint32_t>(static_cast<std::int32_t>(reduced(sums[j], m, inverse)));
      out[j] = static_cast<T>(r < r + modulus ? r : r + modulus);
    }
  }
}

// The fractional part of the sum of the remainders divided by their moduli is below 63/64. Adding 1/128 therefore keeps
// rounding errors from changing the integer part.
template <class T>
void join_remainders(std::uint64_t* __restrict sums, const void* remainders, Size step, const double* weights,
                     const CrtSizes& sizes, double* __restrict scratch) {
  const Size moduli = sizes.moduli;
  for (Size s = 0; s < moduli; ++s) {
    const T* __restrict in = reinterpret_cast<const T*>(static_cast<const char*>(remainders) + s * step);
    for (Size j = 0; j < crt_block; ++j) scratch[s * crt_block + j] = static_cast<std::int32_t>(in[j]);
  }
  alignas(64) double block[crt_block];
  combine_blocks(block, scratch, sizes.inverses, moduli);
  for (Size j = 0; j < crt_block; ++j) {
    scratch[moduli * crt_block + j] = static_cast<std::int32_t>(block[j] + 1.0 / 128);
  }
  __builtin_memset(sums, 0, (sizes.entry_bytes / 4 + 1) * crt_block * sizeof *sums);
  for (Size t = 0; t < sizes.pieces; ++t) {
    std::uint64_t* low = sums + t * sizes.piece_bits / 32 * crt_block;
    const Size shift = t * sizes.piece_bits % 32;
    combine_blocks(block, scratch, weights + t * (moduli + 1), moduli + 1);
    for (Size j = 0; j < crt_block; ++j) {
      const std::uint64_t sum = __builtin_bit_cast(std::uint64_t, block[j] + 0x1p52) ^ integer_exponent;
      low[j] += sum << shift & UINT32_MAX;
      low[crt_block + j] += sum >> (32 - shift);
    }
  }
}

template <class T>
constexpr CrtLoops loops_for_remainders{split_into_remainders<T>, join_remainders<T>};

constexpr CrtLoops crt_loops[3] = {loops_for_remainders<std::uint8_t>, loops_for_remainders<std::uint16_t>,
                                   loops_for_remainders<std::uint32_t>};
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace
}  // namespace sage_krylov
