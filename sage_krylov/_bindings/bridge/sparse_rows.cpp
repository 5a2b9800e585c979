#include "sparse_rows.hpp"

#include <algorithm>
#include <cstdlib>

#include "dense/entries.hpp"

namespace sage_krylov::bridge {
namespace {

template <class T>
void resize(T*& array, Index count) {
  void* resized = std::realloc(array, std::max<Index>(count, 1) * sizeof(T));
  if (resized == nullptr) throw std::bad_alloc();
  array = static_cast<T*>(resized);
}

}  // namespace

void read_sparse_row(View row, const SparseRow& from) {
  set_zero(row);
  for (Index t = 0; t < from.count; ++t) set_entry(row, 0, from.positions[t], from.entries[t]);
}

void write_sparse_row(SparseRow& to, ConstView row) {
  std::vector<std::uint64_t> words(row.cols);
  widen(words.data(), row);
  const Index count = row.cols - std::ranges::count(words, 0U);
  to.count = 0;
  resize(to.entries, count);
  resize(to.positions, count);
  for (Index j = 0; j < row.cols; ++j) {
    if (words[j] == 0) continue;
    to.entries[to.count] = static_cast<std::int64_t>(words[j]);
    to.positions[to.count++] = j;
  }
}

}  // namespace sage_krylov::bridge
