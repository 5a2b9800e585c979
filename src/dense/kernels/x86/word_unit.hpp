// The Unit of tile_scheme.hpp for entries of 32 bits. vpmuldq multiplies the low halves of all the words of a vector.
#pragma once

#include <utility>

#include "dense/kernels/tile_formats.hpp"

namespace sage_krylov {
namespace {  // NOLINT(cert-dcl59-cpp): kernel.hpp says why

// Entries are balanced numbers of 32 bits, and the registers hold sums of 64 bits. A total S has two parts. The low
// part is S modulo 2^64. The upper half of the high part adds up the sums after each has been shifted down by 48 bits.
template <int Rows, int Vectors>
struct WordUnit {
  using Left = std::int32_t;
  using Right = std::int32_t;
  using Total = std::uint64_t;
  using Halves [[gnu::vector_size(vector_bytes), gnu::may_alias]] = std::int32_t;
  // The first member belongs to the low halves of the words of a right factor, and the second to the high halves.
  struct Sum {
    Words even, odd;
  };
  static constexpr Size parts = 2;
  static constexpr Size group = 1;
  static constexpr int rows = Rows;
  static constexpr int vectors = Vectors;
  static constexpr Size lanes = vector_bytes / 4;
  static constexpr Size greatest_steps = 512;

  static Left left(std::uint32_t x, std::uint32_t p) { return balanced(x, p); }
  static Right right(std::uint32_t x, std::uint32_t p) { return balanced(x, p); }

  // The first half of the columns of each vector goes to the even places, and the second half to the odd ones.
  template <std::size_t... Lane>
  static Halves interleaved(Halves x, std::index_sequence<Lane...> /*lanes*/) {
    return __builtin_shufflevector(x, x, (Lane / 2 + Lane % 2 * lanes / 2)...);
  }
  static void arrange(Right* step) {
    for (Halves& x : *reinterpret_cast<Halves(*)[Vectors]>(step))  // NOLINT(modernize-avoid-c-arrays)
      x = interleaved(x, std::make_index_sequence<lanes>());
  }

  static Size period(std::uint64_t p) { return terms_within(INT64_MAX, (p / 2) * (p / 2)); }

  static Halves broadcast(const std::uint8_t* left) { return Halves{} + *reinterpret_cast<const Left*>(left); }
  static Sum load(const Right* right) {
    const Words both = *reinterpret_cast<const Words*>(right);
    return {both, both >> 32U};
  }

  // In assembly, because GCC spills the sums to memory when it schedules the intrinsics.
  template <bool IsFirst>
  static void add(Words& sum, Halves left, Words right) {
    Words terms;
    if constexpr (IsFirst) {
      asm("vpmuldq %2, %1, %0" : "=v"(sum) : "v"(left), "v"(right));
    } else {
      asm("vpmuldq %3, %2, %1; vpaddq %1, %0, %0" : "+v"(sum), "=&v"(terms) : "v"(left), "v"(right));
    }
  }
  template <bool IsFirst>
  static void add(Sum& sum, Halves left, const Sum& right) {
    add<IsFirst>(sum.even, left, right.even);
    add<IsFirst>(sum.odd, left, right.odd);
  }

  static void carry(Total* totals, Words sum) {
    *reinterpret_cast<Words*>(totals) += sum;
    *reinterpret_cast<Halves*>(totals + batch_entries) += reinterpret_cast<Halves>(sum) >> 16;
  }
  static void carry(Total* totals, const Sum& sum, const Modulus& /*modulus*/) {
    carry(totals, sum.even);
    carry(totals + lanes / 2, sum.odd);
  }

  // There are at most 512 sums in a total, and each loses less than 2^48 in the high part. So S is 2^48 times that
  // part, plus a rest from 0 to 2^57. It is reduced from the top, in steps that keep every number below 2^49.
  template <class T>
  static T entry(const Total* total, const Modulus& modulus) {
    const auto real = [](std::uint64_t x) { return __builtin_bit_cast(double, x | integer_exponent) - 0x1p52; };
    const std::uint64_t raised = total[batch_entries] >> 32U ^ 0x80000000U;  // the high part plus 2^31
    const std::uint64_t rest = *total - (raised << 48U);
    double x = reduced((real(raised) - 0x1p31) * 0x1p16 + real(rest >> 32U), modulus.real, modulus.inverse);
    x = reduced(x * 0x1p16, modulus.real, modulus.inverse);
    return entry_of<T>(reduced(x * 0x1p16 + real(rest & UINT32_MAX), modulus.real, modulus.inverse), modulus.p);
  }
};

}  // namespace
}  // namespace sage_krylov
