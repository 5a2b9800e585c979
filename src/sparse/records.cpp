#include "sparse/records.hpp"

#include <cstring>

namespace sage_krylov {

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

void write(Writer& out, const SparseMatrix& a) { write_all(out, a.rows(), a.cols(), to_bytes(a)); }

SparseMatrix read_sparse_matrix(Reader& in, const Field& field) {
  const Index rows = in.count();
  const Index cols = in.count();
  const std::string_view bytes = in.text();
  return from_bytes(field, rows, cols, bytes.data(), static_cast<Index>(bytes.size()));
}

}  // namespace sage_krylov
