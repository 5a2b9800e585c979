// ResidueLoops in plain C++, compiled for each instruction set like entry_loops.hpp.
#pragma once

#include "dense/products/kernels/entry_loops.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): see above

// NOLINTBEGIN(modernize-avoid-c-arrays)
// Entries are taken in blocks that the compiler can keep in registers. The last block of a row may be shorter.
constexpr std::ptrdiff_t residue_block = 64;

// The five pieces are below 2^13, and their weights are below 2^7 in absolute value. So their weighted sum is below
// 2^23 in absolute value, and single precision holds it exactly.
inline void reduce_to_residues(std::uint8_t* residues, std::ptrdiff_t step, const std::uint64_t* row,
                               std::ptrdiff_t count, const ResidueWeights* weights, std::ptrdiff_t moduli) {
  constexpr float rounder = 0x1.8p23F;
  for (std::ptrdiff_t first = 0; first < count; first += residue_block) {
    const std::ptrdiff_t length = count - first < residue_block ? count - first : residue_block;
    float pieces[5][residue_block];
    for (int t = 0; t < 5; ++t) {
      for (std::ptrdiff_t j = 0; j < length; ++j) {
        pieces[t][j] = static_cast<float>(static_cast<std::int32_t>(row[first + j] >> (13 * t)) & 8191);
      }
    }
    for (std::ptrdiff_t s = 0; s < moduli; ++s) {
      const ResidueWeights w = weights[s];
      const auto m = static_cast<float>(w.modulus);
      std::uint8_t* __restrict out = residues + s * step + first;
      for (std::ptrdiff_t j = 0; j < length; ++j) {
        float x = 0;
        for (int t = 0; t < 5; ++t) x += pieces[t][j] * w.pieces[t];
        const auto r = static_cast<std::int32_t>(x - ((x * w.inverse + rounder) - rounder) * m);
        out[j] = static_cast<std::uint8_t>(r + (r < 0 ? w.modulus : 0));
      }
    }
  }
}

// Let c[s] be the residues. The integer that they stand for is the sum of c[s] M / m[s], minus q M for some q. That
// integer lies between 0 and M / 2, so q is the integer part of the sum of c[s] / m[s]. Adding 1/4 protects it from
// rounding errors. The sums of the low halves and of the high halves stay below 2^45, so they are exact.
inline void combine_residues(std::uint64_t* row, std::ptrdiff_t count, const std::uint8_t* residues,
                             std::ptrdiff_t step, const Cofactor* cofactors, std::ptrdiff_t moduli,
                             std::uint64_t minus_product, const WordPrime& shared) {
  const WordPrime prime = shared;
  for (std::ptrdiff_t first = 0; first < count; first += residue_block) {
    const std::ptrdiff_t length = count - first < residue_block ? count - first : residue_block;
    double low[residue_block] = {};
    double high[residue_block] = {};
    double quotient[residue_block] = {};
    for (std::ptrdiff_t s = 0; s < moduli; ++s) {
      const Cofactor w = cofactors[s];
      const std::uint8_t* __restrict in = residues + s * step + first;
      for (std::ptrdiff_t j = 0; j < length; ++j) {
        const auto c = static_cast<double>(std::int32_t{in[j]});
        low[j] += c * w.low;
        high[j] += c * w.high;
        quotient[j] += c * w.inverse;
      }
    }
    const auto integer = [](double x) { return __uint128_t{static_cast<std::uint64_t>(static_cast<std::int64_t>(x))}; };
    for (std::ptrdiff_t j = 0; j < length; ++j) {
      row[first + j] =
          redc(integer(low[j]) + (integer(high[j]) << 32U) + integer(quotient[j] + 0.25) * minus_product, prime);
    }
  }
}
// NOLINTEND(modernize-avoid-c-arrays)

constexpr ResidueLoops residue_loops{reduce_to_residues, combine_residues};

}  // namespace
}  // namespace sage_krylov
