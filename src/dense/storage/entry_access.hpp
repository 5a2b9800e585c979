// Compiles a loop over single entries once for each way of storing them.
#pragma once

#include <cstring>

#include "dense/matrix.hpp"

namespace sage_krylov {

// Each of these classes copies or exchanges single entries. An entry is given as a pointer to its row and its column.
struct BitAccess {
  static std::uint64_t get(const std::uint8_t* row, Index j) {
    return reinterpret_cast<const std::uint64_t*>(row)[j >> 6] >> (j & 63) & 1U;
  }
  static void flip_if(std::uint8_t* row, Index j, std::uint64_t bit) {
    reinterpret_cast<std::uint64_t*>(row)[j >> 6] ^= bit << (j & 63);
  }
  static void copy(std::uint8_t* to, Index i, const std::uint8_t* from, Index j) {
    flip_if(to, i, get(to, i) ^ get(from, j));
  }
  static void swap(std::uint8_t* row, Index i, Index j) {
    const std::uint64_t differ = get(row, i) ^ get(row, j);
    flip_if(row, i, differ);
    flip_if(row, j, differ);
  }
};

template <class T>
struct WordAccess {
  static void copy(std::uint8_t* to, Index i, const std::uint8_t* from, Index j) {
    reinterpret_cast<T*>(to)[i] = reinterpret_cast<const T*>(from)[j];
  }
  static void swap(std::uint8_t* row, Index i, Index j) {
    std::swap(reinterpret_cast<T*>(row)[i], reinterpret_cast<T*>(row)[j]);
  }
};

struct WideAccess {
  Index words;
  void copy(std::uint8_t* to, Index i, const std::uint8_t* from, Index j) const {
    std::memcpy(to + 8 * words * i, from + 8 * words * j, 8 * words);
  }
  void swap(std::uint8_t* row, Index i, Index j) const {
    for (Index w = 0; w < words; ++w) WordAccess<std::uint64_t>::swap(row, i * words + w, j * words + w);
  }
};

// Calls loop(T{}), where T is the type of an entry, or of one word of a wide entry. The field must not be binary.
template <class Loop>
void with_word_type(const Field& field, const Loop& loop) {
  switch (field.entry_bytes()) {
    case 1: return loop(std::uint8_t{});
    case 2: return loop(std::uint16_t{});
    case 4: return loop(std::uint32_t{});
    default: return loop(std::uint64_t{});
  }
}

template <class Loop>
void with_access(const Field& field, const Loop& loop) {
  if (field.is_binary()) return loop(BitAccess{});
  if (field.is_wide()) return loop(WideAccess{field.entry_words()});
  with_word_type(field, [&]<class T>(T) { loop(WordAccess<T>{}); });
}

}  // namespace sage_krylov
