// Reads and overwrites the value inside one element of a finite field of Sage. The libraries that own these values may
// be other copies than ours, so only their memory is touched. _conversion/elements.py checks that it is laid out as
// expected.
#pragma once

#include <span>

#include "dense/field.hpp"

namespace sage_krylov::bridge {

// One entry, as Field::entry_words() words.
using Words = std::span<std::uint64_t>;

// The number of words without the zeros at the end.
inline Index used_words(std::span<const std::uint64_t> words) {
  Index count = std::ssize(words);
  while (count > 0 && words[count - 1] == 0) --count;
  return count;
}

// The order is that of the enumeration Storage in _conversion/elements.py.
enum class Storage : std::uint8_t {
  unknown,
  word,       // a number below p, in 64 bits
  gmp,        // the same as an integer of GMP
  logarithm,  // Givaro's index of the element, in 32 bits; it is only looked up in a table
  ntl,        // a pointer to the words of NTL's GF2E
  pari        // a pointer to PARI's t_FFELT
};

// The number of an entry of a field of up to 2^16 elements: its coefficients are the digits to the base p. In such a
// field each coefficient takes a bit or a byte, unless it is the only one.
inline Index number_of(const std::uint64_t* entry, std::uint64_t p, Index degree) {
  if (p == 2 || degree == 1) return static_cast<Index>(entry[0]);
  std::uint64_t number = 0;
  for (Index u = degree - 1; u >= 0; --u) number = p * number + reinterpret_cast<const std::uint8_t*>(entry)[u];
  return static_cast<Index>(number);
}

// The inverse of number_of. The entry must be zero before.
inline void set_number(std::uint64_t* entry, std::uint64_t number, std::uint64_t p, Index degree) {
  if (p == 2 || degree == 1) return static_cast<void>(entry[0] = number);
  for (Index u = 0; u < degree; ++u, number /= p) reinterpret_cast<std::uint8_t*>(entry)[u] = number % p;
}

// `value` is the place of the value in the element. The storage is neither unknown nor a logarithm.
void read_value(Words entry, const void* value, Storage storage, const Field& field);
// The value must belong to a new element, and must have been as long as a value can be. The entry is not zero. If the
// result is false, then the value had too little room after all, and the element must be dropped.
bool overwrite_value(void* value, Words entry, Storage storage, const Field& field);

}  // namespace sage_krylov::bridge
