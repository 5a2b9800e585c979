// Reads and overwrites the value inside one element of a finite field of Sage. The libraries that own these values may
// be other copies than ours, so only their memory is touched. _conversion/elements.py checks that it is laid out as
// expected.
#pragma once

#include <span>

#include "dense/field.hpp"

namespace sage_krylov::bridge {

// One entry, as Field::entry_words() words.
using Words = std::span<std::uint64_t>;

// The order is that of the enumeration Storage in _conversion/elements.py.
enum class Storage : std::uint8_t {
  unknown,
  word,       // a residue in 64 bits
  gmp,        // a residue as an integer of GMP
  logarithm,  // Givaro's index of the element, in 32 bits; it is only looked up in a table
  ntl,        // a pointer to the words of NTL's GF2E
  pari        // a pointer to PARI's t_FFELT
};

// `value` is the place of the value in the element. The storage is neither unknown nor a logarithm.
void read_value(Words entry, const void* value, Storage storage, const Field& field);
// The value must belong to a new element, and must have been as long as a value can be. The entry is not zero. If the
// result is false, then the value had too little room after all, and the element must be dropped.
bool overwrite_value(void* value, Words entry, Storage storage, const Field& field);

}  // namespace sage_krylov::bridge
