#include "element_storage.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstring>

namespace sage_krylov::bridge {
namespace {

using Word = std::uint64_t;

// An object of PARI is an array of words. The first holds its length in the low bits. In a polynomial and in an
// integer, the data start at the third word. The second word of an integer holds its sign and the length that is used.
namespace pari {

constexpr Word length_bits = (Word{1} << 56U) - 1;
constexpr Word positive = Word{1} << 62U;

Word* child(const Word* object, Index i) { return reinterpret_cast<Word* const*>(object)[i]; }
Index count(Word header) { return static_cast<Index>(header & length_bits) - 2; }
void set_count(Word& header, Index count) { header = (header & ~length_bits) | (count + 2); }

// An element holds a polynomial. Its data are bits if p is 2, words if p fits in one, and else pointers to integers.
Word* polynomial_of(const void* value) { return child(*static_cast<const Word* const*>(value), 2); }

void read(Words entry, const Word* f, const Field& field) {
  const Index bytes = field.prime_field().is_binary() ? 8 : field.prime_field().entry_bytes();
  const Index terms = std::min<Index>(count(f[0]), static_cast<Index>(entry.size_bytes()) / bytes);
  for (Index u = 0; u < terms; ++u) {
    if (bytes <= 8) {
      entry[u * bytes / 8] |= f[2 + u] << (8 * (u * bytes % 8));
    } else {
      const Word* integer = child(f, 2 + u);
      std::copy_n(integer + 2, std::min(count(integer[1]), bytes / 8), &entry[u * bytes / 8]);
    }
  }
}

bool overwrite(Word* f, Words entry, const Field& field) {
  const bool is_binary = field.prime_field().is_binary();
  const Index bytes = is_binary ? 8 : field.prime_field().entry_bytes();
  const Index terms = is_binary ? std::ssize(entry) : field.degree();
  if (count(f[0]) != terms) return false;
  for (Index u = 0; u < terms; ++u) {
    Index used = 0;
    if (bytes <= 8) {
      f[2 + u] = entry[u * bytes / 8] >> (8 * (u * bytes % 8)) & ~Word{0} >> (64 - 8 * bytes);
      used = f[2 + u] != 0 ? 1 : 0;
    } else {
      Word* integer = child(f, 2 + u);
      if (count(integer[1]) != bytes / 8) return false;
      used = used_words(entry.subspan(u * bytes / 8, bytes / 8));
      std::copy_n(&entry[u * bytes / 8], used, integer + 2);
      integer[1] = (used > 0 ? positive : 0) | (used + 2);
    }
    if (used > 0) set_count(f[0], u + 1);
  }
  return true;
}

}  // namespace pari
}  // namespace

// NTL keeps the number of words just before the first one.
void read_value(Words entry, const void* value, Storage storage, const Field& field) {
  const auto copy = [entry](const auto* words, Index count) {
    for (Index w = 0; w < std::ssize(entry); ++w) entry[w] = w < count ? words[w] : 0;
  };
  if (storage == Storage::word) {
    entry[0] = *static_cast<const Word*>(value);
  } else if (storage == Storage::gmp) {
    const auto& integer = *static_cast<const __mpz_struct*>(value);
    copy(integer._mp_d, integer._mp_size);
  } else if (storage == Storage::ntl) {
    const Word* words = *static_cast<const Word* const*>(value);
    copy(words, words == nullptr ? 0 : static_cast<Index>(words[-1]));
  } else {
    std::ranges::fill(entry, 0);
    pari::read(entry, pari::polynomial_of(value), field);
  }
}

bool overwrite_value(void* value, Words entry, Storage storage, const Field& field) {
  if (storage == Storage::pari) return pari::overwrite(pari::polynomial_of(value), entry, field);
  if (storage == Storage::word) {
    *static_cast<Word*>(value) = entry[0];
  } else if (storage == Storage::gmp) {
    auto& integer = *static_cast<__mpz_struct*>(value);
    if (integer._mp_alloc < std::ssize(entry)) return false;
    std::ranges::copy(entry, integer._mp_d);
    integer._mp_size = static_cast<int>(used_words(entry));
  } else {
    Word* words = *static_cast<Word**>(value);
    if (words == nullptr || words[-1] != entry.size()) return false;
    std::ranges::copy(entry, words);
    words[-1] = used_words(entry);
  }
  return true;
}

}  // namespace sage_krylov::bridge
