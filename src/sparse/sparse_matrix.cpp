#include "sparse/sparse_matrix.hpp"

#include <algorithm>
#include <functional>

#include "dense/entries.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/job.hpp"
#include "sparse/products/sparse_product.hpp"

namespace sage_krylov {
namespace {

using Storage = SparseMatrix::Storage;

std::string shape_of(Index rows, Index cols) { return std::to_string(rows) + " x " + std::to_string(cols); }

// Calls visit(i) for each i below `count`, and answers interrupts meanwhile.
template <class Visit>
void for_each_index(Index count, const Visit& visit) {
  for (Index i = 0; i < count; ++i) {
    if (i % 256 == 255) poll();
    visit(i);
  }
}

Indices zero_counts(Index count) {
  require_memory(24 * static_cast<double>(count));
  return Indices(count);
}

Storage room_for(const Field& field, IndexSpan lengths, Index cols) {
  const Index count = sum(lengths);
  require_memory(4 * static_cast<double>(count));
  return {cols, offsets_of(lengths), std::vector<Position>(count), Matrix::undefined(field, 1, count)};
}

// for_each_entry(visit) must call visit(i, j, place in `values`) for each entry. Within a row they keep that order.
template <class ForEachEntry>
Storage sorted_into_rows(Index rows, Index cols, ConstView values, const ForEachEntry& for_each_entry) {
  Indices next = zero_counts(rows);
  for_each_entry([&](Index i, Index /*j*/, Index /*place*/) { ++next[i]; });
  Storage result = room_for(*values.field, next, cols);
  std::copy_n(result.starts.begin(), rows, next.begin());
  with_access(*values.field, [&](auto access) {
    for_each_entry([&](Index i, Index j, Index place) {
      result.columns[next[i]] = static_cast<Position>(j);
      access.copy(result.values.data, next[i]++, values.data, place);
    });
  });
  return result;
}

// Sorts each row by its columns, adds up the entries that share a column, and drops the zeros.
void tidy_rows(Storage& a) {
  const Field& field = *a.values.field;
  Index end = 0;
  std::vector<std::pair<Position, Index>> row;
  Matrix given(field, 1, 0);
  with_access(field, [&](auto access) {
    for_each_index(std::ssize(a.starts) - 1, [&](Index i) {
      const Index first = std::exchange(a.starts[i], end);
      const Index count = a.starts[i + 1] - first;
      if (given.cols < count) given = Matrix(field, 1, 2 * count);
      copy(given.col_range(0, count), a.values.col_range(first, count));
      row.clear();
      for (Index k = 0; k < count; ++k) row.emplace_back(a.columns[first + k], k);
      std::ranges::sort(row);
      for (Index k = 0; k < count;) {
        a.columns[end] = row[k].first;
        access.copy(a.values.data, end, given.data, row[k].second);
        for (++k; k < count && row[k].first == a.columns[end]; ++k)
          field.add(a.values.at(0, end), given.at(0, row[k].second));
        if (!is_zero(a.values.at(0, end))) ++end;
      }
    });
  });
  a.starts.back() = end;
  a.columns.resize(end);
  a.values.cols = end;
}

EntryList entries_of(ConstView dense) {
  EntryList entries(*dense.field, dense.rows, dense.cols);
  for_each_index(dense.rows, [&](Index i) {
    for (Index j = 0; (j += first_nonzero(dense.row(i).cols_from(j))) < dense.cols; ++j)
      entries.append(i, j, dense.at(i, j));
  });
  return entries;
}

}  // namespace

EntryList::EntryList(const Field& field, Index rows, Index cols) : field_(&field), rows_(rows), cols_(cols) {
  if (std::min(rows, cols) < 0 || std::max(rows, cols) > largest_sparse_size)
    throw std::invalid_argument("a sparse matrix cannot have the shape " + shape_of(rows, cols));
}

void EntryList::reserve(Index count) {
  require_memory(static_cast<double>(count) * static_cast<double>(8 + 8 * field_->entry_words()));
  row_numbers_.reserve(count);
  column_numbers_.reserve(count);
  words_.reserve(count * field_->entry_words());
}

std::span<std::uint64_t> EntryList::append(Index i, Index j) {
  if (i < 0 || i >= rows_ || j < 0 || j >= cols_) {
    throw std::invalid_argument("the position (" + std::to_string(i) + ", " + std::to_string(j) +
                                ") lies outside a matrix of the shape " + shape_of(rows_, cols_));
  }
  if (row_numbers_.size() == row_numbers_.capacity()) reserve(2 * std::ssize(row_numbers_) + 16);
  if (row_numbers_.size() % 65536 == 65535) poll();
  row_numbers_.push_back(static_cast<Position>(i));
  column_numbers_.push_back(static_cast<Position>(j));
  for (Index w = 0; w < field_->entry_words(); ++w) words_.push_back(0);
  return std::span(words_).last(field_->entry_words());
}

void EntryList::append(Index i, Index j, ConstView scalar) { widen(append(i, j).data(), scalar); }

SparseMatrix::SparseMatrix(EntryList entries) {
  const Matrix values = Matrix::undefined(entries.field(), 1, std::ssize(entries.row_numbers_));
  narrow(values, entries.words_.data());
  entries.words_ = std::vector<std::uint64_t>();
  Storage storage = sorted_into_rows(entries.rows_, entries.cols_, values, [&](const auto& visit) {
    for_each_index(values.cols, [&](Index k) { visit(entries.row_numbers_[k], entries.column_numbers_[k], k); });
  });
  tidy_rows(storage);
  *this = SparseMatrix(std::move(storage));
}

SparseMatrix::SparseMatrix(ConstView dense) : SparseMatrix(entries_of(dense)) {}

void append_block(EntryList& entries, Index down, Index right, const SparseMatrix& a) {
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = 0; k < a.length(i); ++k) entries.append(down + i, right + a.columns(i)[k], a.values(i).at(0, k));
  }
}

Matrix to_dense(const SparseMatrix& a) {
  Matrix dense(a.field(), a.rows(), a.cols());
  with_access(a.field(), [&](auto access) {
    for (Index i = 0; i < a.rows(); ++i) {
      if (i % 64 == 63) poll();
      for (Index k = 0; k < a.length(i); ++k)
        access.copy(dense.row(i).data, a.columns(i)[k], a.storage().values.data, a.start(i) + k);
    }
  });
  return dense;
}

SparseMatrix transposed(const SparseMatrix& a) {
  return SparseMatrix(sorted_into_rows(a.cols(), a.rows(), a.storage().values, [&](const auto& visit) {
    for_each_index(a.rows(), [&](Index i) {
      for (Index k = a.start(i); k < a.start(i + 1); ++k) visit(a.storage().columns[k], i, k);
    });
  }));
}

SparseMatrix side_by_side(const SparseMatrix& left, const SparseMatrix& right) {
  if (right.cols() == 0) return left;
  Indices lengths = zero_counts(left.rows());
  for (Index i = 0; i < left.rows(); ++i) lengths[i] = left.length(i) + right.length(i);
  Storage both = room_for(left.field(), lengths, left.cols() + right.cols());
  for_each_index(left.rows(), [&](Index i) {
    const Index middle = both.starts[i] + left.length(i);
    std::ranges::copy(left.columns(i), both.columns.begin() + both.starts[i]);
    std::ranges::transform(right.columns(i), both.columns.begin() + middle,
                           [&](Position j) { return static_cast<Position>(left.cols() + j); });
    copy(both.values.col_range(both.starts[i], left.length(i)), left.values(i));
    copy(both.values.col_range(middle, right.length(i)), right.values(i));
  });
  return SparseMatrix(std::move(both));
}

SparseMatrix submatrix(const SparseMatrix& a, IndexSpan rows, IndexSpan numbers, Index cols) {
  return SparseMatrix(sorted_into_rows(std::ssize(rows), cols, a.storage().values, [&](const auto& visit) {
    for_each_index(std::ssize(rows), [&](Index i) {
      for (Index k = a.start(rows[i]); k < a.start(rows[i] + 1); ++k) {
        if (const Index j = numbers[a.storage().columns[k]]; j >= 0) visit(i, j, k);
      }
    });
  }));
}

Matrix images_of(const SparseMatrix& a, ConstView vectors) { return SparseProduct(a).images_of(vectors); }

void require_square(const SparseMatrix& a) {
  if (a.rows() != a.cols())
    throw std::invalid_argument("the matrix must be square, not " + shape_of(a.rows(), a.cols()));
}

void require_length(const SparseMatrix& a, ConstView vectors, Index length) {
  if (vectors.field != &a.field()) throw std::invalid_argument("the vectors must be over the field of the matrix");
  if (vectors.cols != length) {
    throw std::invalid_argument("the vectors must have length " + std::to_string(length) + ", not " +
                                std::to_string(vectors.cols));
  }
}

}  // namespace sage_krylov
