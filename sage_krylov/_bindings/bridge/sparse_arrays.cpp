#include "sparse_arrays.hpp"

#include <cstring>

#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov::bridge {

// The positive and the negative integers go into two rows, of which the second is subtracted.
void read_integers(View row, const std::int64_t* integers) {
  const Field& field = *row.field;
  const Index size = field.entry_words();
  const std::vector<std::uint64_t>& p = field.modulus();
  const Matrix negatives = Matrix::undefined(field, 1, row.cols);
  std::vector<std::uint64_t> words(row.cols * size);
  for (const bool is_negative : {false, true}) {
    for (Index k = 0; k < row.cols; ++k) {
      const auto bits = static_cast<std::uint64_t>(integers[k]);
      const std::uint64_t magnitude = (integers[k] < 0) != is_negative ? 0 : is_negative ? -bits : bits;
      words[k * size] = p.size() > 1 ? magnitude : magnitude % p[0];
    }
    narrow(is_negative ? View(negatives) : row, words.data());
  }
  subtract(row, negatives);
}

void append_arrays(EntryList& entries, const std::int64_t* rows, const std::int64_t* columns, ConstView values) {
  for (Index k = 0; k < values.cols; ++k) entries.append(rows[k], columns[k], values.at(0, k));
}

std::string to_bytes(const SparseMatrix& a) {
  const Matrix values{ConstView(a.storage().values)};  // in a copy, the bits after the last entry are zero
  require_memory(3 * static_cast<double>(4 * (a.rows() + a.entries()) + values.stride));
  std::string bytes;
  bytes.reserve(4 * (a.rows() + a.entries()) + values.stride);
  for (Index i = 0; i < a.rows(); ++i) {
    const auto length = static_cast<Position>(a.length(i));
    bytes.append(reinterpret_cast<const char*>(&length), 4);
  }
  bytes.append(reinterpret_cast<const char*>(a.storage().columns.data()), 4 * a.entries());
  return std::move(bytes.append(reinterpret_cast<const char*>(values.data), values.stride));
}

SparseMatrix from_bytes(const Field& field, Index rows, Index cols, const char* bytes, Index size) {
  EntryList entries(field, rows, cols);
  const auto number = [&](Index place) {
    Position value = 0;
    std::memcpy(&value, bytes + 4 * place, 4);
    return Index{value};
  };
  Index count = 0;
  for (Index i = 0; i < rows && 4 * rows <= size && count <= size; ++i) count += number(i);
  if (count > size || 4 * (rows + count) + field.row_bytes(count) != size)
    throw std::invalid_argument("the stored sparse matrix is damaged: its parts do not fit together");
  const Matrix values = Matrix::undefined(field, 1, count);
  std::memcpy(values.data, bytes + 4 * (rows + count), values.stride);
  entries.reserve(count);
  for (Index i = 0, k = 0; i < rows; ++i) {
    for (const Index end = k + number(i); k < end; ++k) entries.append(i, number(rows + k), values.at(0, k));
  }
  return SparseMatrix(std::move(entries));
}

}  // namespace sage_krylov::bridge
