// Rows of bits that start anywhere in a word.
#pragma once

#include <algorithm>

#include "dense/matrix.hpp"

namespace sage_krylov {

// The lowest `count` bits, 1 <= count <= 64.
constexpr std::uint64_t low_bits(Index count) { return ~std::uint64_t{0} >> (-count & 63); }

// Bits [position, position + count) of `words`, 1 <= count <= 64.
inline std::uint64_t read_bits(const std::uint64_t* words, Index position, Index count) {
  const Index shift = position & 63;
  words += position >> 6;
  std::uint64_t bits = words[0] >> shift;
  if (shift + count > 64) bits |= words[1] << (64 - shift);
  return bits & low_bits(count);
}

// Adds `count` bits of `from` to the bits of `to`, or replaces the latter. The count is at least 1, and the two
// starting positions are below 64.
template <bool Replace>
[[gnu::always_inline]] inline void merge_bits(std::uint64_t* __restrict to, Index to_bit,
                                              const std::uint64_t* __restrict from, Index from_bit, Index count) {
  const auto partial = [&](Index position, Index length) {
    if constexpr (Replace) *to &= ~(low_bits(length) << position);
    *to ^= read_bits(from, from_bit, length) << position;
  };
  if (to_bit != 0) {
    const Index head = std::min(count, 64 - to_bit);
    partial(to_bit, head);
    ++to;
    count -= head;
    from += (from_bit + head) >> 6;
    from_bit = (from_bit + head) & 63;
  }
  const Index words = count >> 6;
  if (from_bit == 0) {
    for (Index w = 0; w < words; ++w) to[w] = (Replace ? 0 : to[w]) ^ from[w];
  } else {
    for (Index w = 0; w < words; ++w)
      to[w] = (Replace ? 0 : to[w]) ^ (from[w] >> from_bit | from[w + 1] << (64 - from_bit));
  }
  to += words;
  from += words;
  if ((count & 63) != 0) partial(0, count & 63);
}

template <bool Replace>
void merge_bits(View to, ConstView from) {
  if (to.cols == 0) return;
  for (Index i = 0; i < to.rows; ++i) {
    merge_bits<Replace>(to.row_as<std::uint64_t>(i), to.bit, from.row_as<std::uint64_t>(i), from.bit, to.cols);
  }
}

}  // namespace sage_krylov
