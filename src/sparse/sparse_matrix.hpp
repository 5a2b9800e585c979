// Sparse matrices over a Field. Only the entries that are not zero are stored, row after row.
//
// In this folder a matrix A acts on columns, by v -> A v, because that reads its rows in the order in which they are
// stored. Vectors are still passed to the functions, and returned by them, as the rows of a dense matrix.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// The number of a row or of a column. Neither dimension may exceed `largest_sparse_size`.
using Position = std::uint32_t;
constexpr Index largest_sparse_size = INT32_MAX;

// A list of entries in any order. Those with the same position add up.
class EntryList {
 public:
  // Throws std::invalid_argument if a dimension is negative or too large.
  EntryList(const Field& field, Index rows, Index cols);

  // Makes room for that many entries in all, or throws OutOfMemory.
  void reserve(Index count);
  // Appends a zero entry, and returns the Field::entry_words() words into which the caller writes its value. Throws
  // std::invalid_argument if the position lies outside the matrix.
  std::span<std::uint64_t> append(Index i, Index j);
  void append(Index i, Index j, ConstView scalar);

  [[nodiscard]] const Field& field() const { return *field_; }

 private:
  friend class SparseMatrix;

  const Field* field_;
  Index rows_, cols_;
  std::vector<Position> row_numbers_, column_numbers_;
  std::vector<std::uint64_t> words_;
};

// It never changes, and its copies share their entries.
class SparseMatrix {
 public:
  struct Storage {
    Index cols = 0;
    Indices starts;                 // where each row begins in the other two, and where the last row ends
    std::vector<Position> columns;  // they rise within a row
    Matrix values;                  // one row, without a zero
  };

  SparseMatrix() = default;
  explicit SparseMatrix(Storage storage) : storage_(std::make_shared<const Storage>(std::move(storage))) {}
  explicit SparseMatrix(EntryList entries);
  explicit SparseMatrix(ConstView dense);

  [[nodiscard]] const Field& field() const { return *storage_->values.field; }
  [[nodiscard]] Index rows() const { return std::ssize(storage_->starts) - 1; }
  [[nodiscard]] Index cols() const { return storage_->cols; }
  [[nodiscard]] Index entries() const { return storage_->starts.back(); }
  [[nodiscard]] const Storage& storage() const { return *storage_; }

  [[nodiscard]] Index start(Index i) const { return storage_->starts[i]; }
  [[nodiscard]] Index length(Index i) const { return start(i + 1) - start(i); }
  [[nodiscard]] std::span<const Position> columns(Index i) const {
    return std::span(storage_->columns).subspan(start(i), length(i));
  }
  [[nodiscard]] ConstView values(Index i) const { return storage_->values.col_range(start(i), length(i)); }

 private:
  std::shared_ptr<const Storage> storage_;
};

// Appends the entries of `a`, moved down and to the right by these distances.
void append_block(EntryList& entries, Index down, Index right, const SparseMatrix& a);

Matrix to_dense(const SparseMatrix& a);
SparseMatrix transposed(const SparseMatrix& a);
SparseMatrix side_by_side(const SparseMatrix& left, const SparseMatrix& right);
// Row i of the result is row rows[i] of `a`. Column j becomes column numbers[j] of `cols`, or is dropped if that number
// is negative. The other numbers must rise.
SparseMatrix submatrix(const SparseMatrix& a, IndexSpan rows, IndexSpan numbers, Index cols);
// Returns the rows A v for the rows v of `vectors`.
Matrix images_of(const SparseMatrix& a, ConstView vectors);

// These throw std::invalid_argument unless `a` is square, and unless the vectors have that length and the field of `a`.
void require_square(const SparseMatrix& a);
void require_length(const SparseMatrix& a, ConstView vectors, Index length);

}  // namespace sage_krylov
