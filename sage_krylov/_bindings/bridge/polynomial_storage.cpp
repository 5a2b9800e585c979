#include "polynomial_storage.hpp"

#include <algorithm>
#include <bit>

#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/storage/bits.hpp"
#include "element_storage.hpp"

namespace sage_krylov::bridge {
namespace {

using Word = std::uint64_t;

// FLINT's structure has the pointer to the coefficients, their room and their number. Each of NTL's is one pointer,
// which may be null. The length of a vector lies four words before its first item, and that of the words of a GF2X one
// word before. An integer has its room and its number of words, and then those words.
constexpr Index flint_length = 2;
constexpr Index vector_length = -4;
constexpr Index bits_length = -1;
constexpr Index integer_length = 1;
constexpr Index integer_words = 2;

Word* pointer_in(const Word* place) { return *reinterpret_cast<Word* const*>(place); }
Index length_at(const Word* pointer, Index place) {
  return pointer == nullptr ? 0 : static_cast<Index>(pointer[place]);
}

Word* value_in(const void* object, const PolynomialLayout& layout) {
  const auto* holder = static_cast<const Word*>(object);
  return const_cast<Word*>(layout.slot < 0 ? holder : pointer_in(holder + layout.slot / 8)) + layout.offset / 8;
}

void shorten(Word* pointer, Index place, Index length) {
  if (length_at(pointer, place) < length) throw std::logic_error("a new polynomial of Sage has too little room");
  if (pointer != nullptr) pointer[place] = length;
}

// Each of these converts between a ZZ_pX and `count` numbers of `size` words.
void read_integers(Word* words, Index count, Index size, const Word* vector) {
  std::fill_n(words, count * size, 0);
  for (Index j = 0; j < std::min(count, length_at(vector, vector_length)); ++j) {
    const Word* integer = pointer_in(vector + j);
    for (Index w = 0; w < std::min(size, length_at(integer, integer_length)); ++w)
      words[j * size + w] = integer[integer_words + w];
  }
}

void write_integers(Word* vector, const Word* words, Index count, Index size) {
  count = ceil_div(used_words({words, words + count * size}), size);
  shorten(vector, vector_length, count);
  for (Index j = 0; j < count; ++j, words += size) {
    Word* integer = pointer_in(vector + j);
    const Index length = used_words({words, words + size});
    shorten(integer, integer_length, length);
    for (Index w = 0; w < length; ++w) integer[integer_words + w] = words[w];
  }
}

}  // namespace

Index stored_length(const void* object, const PolynomialLayout& layout) {
  const Word* value = value_in(object, layout);
  if (layout.kind == PolynomialKind::flint) return length_at(value, flint_length);
  if (layout.kind != PolynomialKind::ntl_bits) return length_at(pointer_in(value), vector_length);
  const Index words = length_at(pointer_in(value), bits_length);
  return words == 0 ? 0 : 64 * words - std::countl_zero(pointer_in(value)[words - 1]);
}

void read_coefficients(View row, const void* object, const PolynomialLayout& layout) {
  if (row.empty()) return;
  const Word* items = pointer_in(value_in(object, layout));
  if (layout.kind == PolynomialKind::flint) return narrow(row, items);
  if (layout.kind == PolynomialKind::ntl_bits) return merge_bits<true>(row.row_as<Word>(0), 0, items, 0, row.cols);
  const Field& prime_field = row.field->prime_field();
  const bool is_extension = layout.kind == PolynomialKind::ntl_extension;
  const Matrix digits(prime_field, is_extension ? row.cols : 0, row.field->degree());
  std::vector<Word> words((is_extension ? digits.cols : row.cols) * prime_field.entry_words());
  for (Index j = 0; j < digits.rows; ++j) {
    read_integers(words.data(), digits.cols, prime_field.entry_words(), pointer_in(items + j));
    narrow(digits.row(j), words.data());
  }
  if (is_extension) return set_coefficients(row, digits);
  read_integers(words.data(), row.cols, prime_field.entry_words(), items);
  narrow(row, words.data());
}

void overwrite_coefficients(void* object, ConstView row, const PolynomialLayout& layout) {
  Word* value = value_in(object, layout);
  Word* items = pointer_in(value);
  if (layout.kind == PolynomialKind::flint) {
    shorten(value, flint_length, row.cols);
    return widen(items, row);
  }
  if (layout.kind == PolynomialKind::ntl_bits) {
    const Index words = ceil_div(row.cols, 64);
    shorten(items, bits_length, words);
    items[words - 1] = 0;
    return merge_bits<true>(items, 0, row.row_as<Word>(0), 0, row.cols);
  }
  const bool is_extension = layout.kind == PolynomialKind::ntl_extension;
  const Matrix digits = is_extension ? coefficients_of(row) : Matrix(row);
  const Index size = digits.field->entry_words();
  std::vector<Word> words(digits.cols * size);
  if (is_extension) shorten(items, vector_length, row.cols);
  for (Index j = 0; j < digits.rows; ++j) {
    widen(words.data(), digits.row(j));
    write_integers(is_extension ? pointer_in(items + j) : items, words.data(), digits.cols, size);
  }
}

}  // namespace sage_krylov::bridge
