#include "dense/entries.hpp"

#include <array>
#include <bit>

#include "dense/cutoffs.hpp"
#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

static_assert(std::endian::native == std::endian::little, "entries are addressed by their low bytes");

double copy_cycles(ConstView a) { return costs::copied_byte * a.field->matrix_bytes(1, static_cast<double>(a.cols)); }

void copy_row(View to, Index i, ConstView from, Index j) {
  if (to.field->is_binary()) {
    if (to.cols > 0)
      merge_bits<true>(to.row_as<std::uint64_t>(i), to.bit, from.row_as<std::uint64_t>(j), from.bit, to.cols);
  } else {
    std::memcpy(to.row_as<char>(i), from.row_as<char>(j), to.cols * to.field->entry_bytes());
  }
}

// Bits [position, position + count) of a row, for either kind of storage.
std::uint64_t bits_of(ConstView row, Index position, Index count) {
  if (row.field->is_binary()) return read_bits(row.row_as<std::uint64_t>(0), row.bit + position, count);
  std::uint64_t bits = 0;
  if (count == 64) {
    std::memcpy(&bits, row.data + position / 8, 8);
  } else {
    std::memcpy(&bits, row.data + position / 8, count / 8);
  }
  return bits;
}

Index entry_bits(const Field& field) { return field.is_binary() ? 1 : 8 * field.entry_bytes(); }

}  // namespace

std::uint64_t get_entry(ConstView a, Index i, Index j) {
  return bits_of(a.at(i, j), 0, std::min<Index>(entry_bits(*a.field), 64));
}

void set_entry(View a, Index i, Index j, std::uint64_t value) {
  const View entry = a.at(i, j);
  if (a.field->is_binary()) return merge_bits<true>(entry.row_as<std::uint64_t>(0), entry.bit, &value, 0, 1);
  if (a.field->is_wide()) set_zero(entry);
  std::memcpy(entry.data, &value, std::min<Index>(a.field->entry_bytes(), 8));
}

void widen(std::uint64_t* words, ConstView row) {
  if (row.field->is_binary()) {
    for (Index j = 0; j < row.cols; ++j) words[j] = BitAccess::get(row.data, row.bit + j);
    return;
  }
  const Index count = row.cols * row.field->entry_words();
  with_word_type(*row.field, [&]<class T>(T) { std::copy_n(row.row_as<T>(0), count, words); });
}

void narrow(View row, const std::uint64_t* words) {
  if (row.field->is_binary()) {
    for (Index j = 0, count = 0; j < row.cols; j += count) {
      const View first = row.at(0, j);
      count = std::min(64 - first.bit, row.cols - j);
      std::uint64_t bits = 0;
      for (Index t = 0; t < count; ++t) bits |= (words[j + t] & 1U) << t;
      std::uint64_t& word = *first.row_as<std::uint64_t>(0);
      word = (word & ~(low_bits(count) << first.bit)) | bits << first.bit;
    }
    return;
  }
  const Index count = row.cols * row.field->entry_words();
  with_word_type(*row.field, [&]<class T>(T) { std::copy_n(words, count, row.row_as<T>(0)); });
}

Index first_nonzero(ConstView row) {
  const Index width = entry_bits(*row.field);
  const Index end = row.cols * width;
  Index position = 0;
  // Long runs of zeros are passed over by whole lines of the cache.
  for (constexpr std::array<std::uint8_t, 64> zeros{}; row.bit == 0 && position + 512 <= end; position += 512) {
    if (std::memcmp(row.data + position / 8, zeros.data(), zeros.size()) != 0) break;
  }
  for (; position < end; position += 64) {
    const std::uint64_t bits = bits_of(row, position, std::min<Index>(64, end - position));
    if (bits != 0) return (position + std::countr_zero(bits)) / width;
  }
  return row.cols;
}

Index last_nonzero(ConstView row) {
  const Index width = entry_bits(*row.field);
  for (Index end = row.cols * width; end > 0; end -= 64) {
    const Index position = std::max<Index>(end - 64, 0);
    const std::uint64_t bits = bits_of(row, position, end - position);
    if (bits != 0) return (position + 63 - std::countl_zero(bits)) / width;
  }
  return -1;
}

bool is_zero(ConstView a) {
  for (Index i = 0; i < a.rows; ++i) {
    if (first_nonzero(a.row(i)) < a.cols) return false;
  }
  return true;
}

bool equal(ConstView a, ConstView b) {
  if (a.rows != b.rows || a.cols != b.cols) return false;
  const Index end = a.cols * entry_bits(*a.field);
  for (Index i = 0; i < a.rows; ++i) {
    if (!a.field->is_binary()) {
      if (std::memcmp(a.row_as<char>(i), b.row_as<char>(i), end / 8) != 0) return false;
      continue;
    }
    for (Index position = 0; position < end; position += 64) {
      const Index count = std::min<Index>(64, end - position);
      if (bits_of(a.row(i), position, count) != bits_of(b.row(i), position, count)) return false;
    }
  }
  return true;
}

void set_zero(View a) {
  if (a.empty()) return;
  for (Index i = 0; i < a.rows; ++i) {
    if (!a.field->is_binary()) {
      std::memset(a.row_as<char>(i), 0, a.cols * a.field->entry_bytes());
      continue;
    }
    auto* word = a.row_as<std::uint64_t>(i);
    const Index head = std::min(a.cols, 64 - a.bit);
    const Index rest = a.cols - head;
    *word++ &= ~(low_bits(head) << a.bit);
    std::fill_n(word, rest / 64, 0);
    if (rest % 64 != 0) word[rest / 64] &= ~low_bits(rest % 64);
  }
}

void copy(View destination, ConstView source) {
  if (source.empty()) return;
  // Short rows that follow each other at once, as in a matrix of polynomials, are not worth a call each.
  if (const Index bytes = source.cols * source.field->entry_bytes();
      bytes > 0 && bytes < 256 && source.stride == bytes && destination.stride == bytes) {
    std::memcpy(destination.data, source.data, source.rows * bytes);
    return;
  }
  parallel_each(source.rows, copy_cycles(source), [&](Index i) { copy_row(destination, i, source, i); });
}

Matrix stacked(ConstView top, ConstView bottom) {
  Matrix result = Matrix::undefined(*top.field, top.rows + bottom.rows, top.cols);
  copy(result.row_range(0, top.rows), top);
  copy(result.rows_from(top.rows), bottom);
  return result;
}

void gather_rows(View destination, ConstView source, IndexSpan positions) {
  parallel_each(destination.rows, copy_cycles(source),
                [&](Index i) { copy_row(destination, i, source, positions[i]); });
}

Matrix gather_rows(ConstView source, IndexSpan positions) {
  Matrix result = Matrix::undefined(*source.field, std::ssize(positions), source.cols);
  gather_rows(result, source, positions);
  return result;
}

// Each thread follows all the cycles of the permutation, in its own columns.
void permute_rows(View a, IndexSpan positions) {
  const double cycles = a.bit == 0 ? static_cast<double>(a.rows) * copy_cycles(a) : 0;
  parallel_ranges(a.cols, 64, cycles, [&](Index first_col, Index cols) {
    const View strip = a.col_range(first_col, cols);
    const Matrix spare = Matrix::undefined(*a.field, 1, cols);
    std::vector<bool> done(a.rows);
    for (Index first = 0; first < a.rows; ++first) {
      if (done[first] || positions[first] == first) continue;
      copy_row(spare, 0, strip, first);
      Index i = first;
      for (; positions[i] != first; i = positions[i]) {
        copy_row(strip, i, strip, positions[i]);
        done[positions[i]] = true;
      }
      copy_row(strip, i, spare, 0);
    }
  });
}

void scatter_rows(View destination, ConstView source, IndexSpan positions) {
  parallel_each(source.rows, copy_cycles(source), [&](Index i) { copy_row(destination, positions[i], source, i); });
}

}  // namespace sage_krylov
