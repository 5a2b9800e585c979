#include "long_run/records.hpp"

#include <algorithm>
#include <cstring>

#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/storage/bits.hpp"

namespace sage_krylov {

void Writer::append(const void* bytes, Index count) {
  if (const std::size_t needed = bytes_.size() + count; needed > bytes_.capacity())
    require_memory(2 * static_cast<double>(needed));
  if (count > 0) bytes_.append(static_cast<const char*>(bytes), count);
}

// Over GF(2), the bits around a row belong to other entries.
void Writer::append(ConstView a) {
  const Index row_bytes = a.field->row_bytes(a.cols);
  std::vector<std::uint64_t> words(a.field->is_binary() ? row_bytes / 8 : 0);
  if (words.empty() && a.stride == row_bytes) return append(a.data, a.rows * row_bytes);
  for (Index i = 0; i < a.rows; ++i) {
    if (!words.empty()) merge_bits<true>(words.data(), 0, a.row_as<std::uint64_t>(i), a.bit, a.cols);
    append(words.empty() ? a.row_as<void>(i) : words.data(), row_bytes);
  }
}

void write(Writer& out, Index number) { out.append(&number, 8); }

void write(Writer& out, IndexSpan numbers) {
  write(out, std::ssize(numbers));
  out.append(numbers.data(), 8 * std::ssize(numbers));
}

void write(Writer& out, std::string_view text) {
  write(out, std::ssize(text));
  out.append(text.data(), static_cast<Index>(text.size()));
}

void write(Writer& out, ConstView a) {
  write_all(out, a.rows, a.cols);
  out.append(a);
}

void write(Writer& out, const Field& field) {
  write_all(out, Indices(field.modulus().begin(), field.modulus().end()), field.defining_polynomial());
}

std::string_view Reader::take(Index count, Index size) {
  require_intact(size == 0 || count <= bytes_left() / size);
  return std::exchange(rest_, rest_.substr(count * size)).substr(0, count * size);
}

Index Reader::number() {
  Index value = 0;
  std::memcpy(&value, take(8).data(), 8);
  return value;
}

Indices Reader::numbers() {
  Indices values(count(bytes_left() / 8));
  std::ranges::generate(values, [&] { return number(); });
  return values;
}

Matrix Reader::matrix(const Field& field) {
  const Index rows = count(Index{1} << 40U);
  const Index cols = count(Index{1} << 40U);
  const std::string_view entries = take(rows, field.row_bytes(cols));
  Matrix a = Matrix::undefined(field, rows, cols);
  if (!entries.empty()) std::memcpy(a.data, entries.data(), entries.size());
  return a;
}

Matrix Reader::matrix(const Field& field, Index rows, Index cols) {
  Matrix a = matrix(field);
  require_intact(a.rows == rows && a.cols == cols);
  return a;
}

std::shared_ptr<const Field> Reader::field() {
  const Indices words = numbers();
  std::shared_ptr<const Field> prime_field = Field::make(std::vector<std::uint64_t>(words.begin(), words.end()));
  const Matrix defining_polynomial = matrix(*prime_field);
  return defining_polynomial.empty() ? prime_field : make_extension_field(prime_field, defining_polynomial);
}

}  // namespace sage_krylov
