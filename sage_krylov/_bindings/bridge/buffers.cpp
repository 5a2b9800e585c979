#include "buffers.hpp"

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"
#include "digit_rows.hpp"
#include "runtime/threads.hpp"
#include "sparse_rows.hpp"

namespace sage_krylov::bridge {
namespace {

constexpr Index strip = 64;

template <class T>
T load(const void* base, Index offset) {
  T value;
  std::memcpy(static_cast<void*>(&value), static_cast<const char*>(base) + offset, sizeof value);
  return value;
}

char* row_of(const void* object, const BufferLayout& layout, Index i) {
  const void* header = layout.slot < 0 ? object : load<const void*>(object, layout.slot);
  if (layout.item >= Item::two_bits) header = load<const void*>(header, 0);
  char* rows = load<char*>(header, layout.pointer);
  if (layout.item == Item::sparse) return rows + i * sizeof(SparseRow);
  if (layout.stride < 0) return load<char*>(rows, 8 * i);
  return rows + (layout.item == Item::digit ? 1 : 8) * i * load<std::int32_t>(header, layout.stride);
}

// Entries in floating point fit in 31 bits, and conversions through that type are the ones that vectorise.
template <class To, class From>
void convert(To* __restrict to, const From* __restrict from, Index count) {
  for (Index j = 0; j < count; ++j) to[j] = static_cast<To>(static_cast<std::int32_t>(from[j]));
}

template <class Real>
void read_reals(View row, const Real* from) {
  if (!row.field->is_binary()) {
    return with_word_type(*row.field, [&]<class T>(T) { convert(row.row_as<T>(0), from, row.cols); });
  }
  // Matrices over Zmod(2) hold floats.
  for (Index j = 0; j < row.cols; ++j) set_entry(row, 0, j, from[j] != 0 ? 1 : 0);
}

template <class Real>
void write_reals(Real* to, ConstView row) {
  if (!row.field->is_binary()) {
    return with_word_type(*row.field, [&]<class T>(T) { convert(to, row.row_as<T>(0), row.cols); });
  }
  for (Index j = 0; j < row.cols; ++j) to[j] = static_cast<Real>(get_entry(row, 0, j));
}

// The library keeps an entry of a few bits in a byte of its own.
template <Index Bits>
void unpack(std::uint8_t* __restrict to, const char* __restrict from, Index count) {
  for (Index j = 0; j < count; ++j) to[j] = from[j * Bits / 8] >> (j * Bits % 8) & low_bits(Bits);
}

template <Index Bits>
void pack(char* __restrict to, const std::uint8_t* __restrict from, Index count) {
  for (Index j = 0; j < count; j += 8 / Bits) {
    unsigned byte = 0;
    for (Index t = 0; t < 8 / Bits && j + t < count; ++t) byte |= from[j + t] << (t * Bits);
    to[j * Bits / 8] = static_cast<char>(byte);
  }
}

void read_row(View row, const char* from, Item item) {
  if (item == Item::digit) return read_digits(row, reinterpret_cast<const std::uint8_t*>(from));
  if (item == Item::sparse) return read_sparse_row(row, *reinterpret_cast<const SparseRow*>(from));
  if (item == Item::two_bits) return unpack<2>(row.data, from, row.cols);
  if (item == Item::four_bits) return unpack<4>(row.data, from, row.cols);
  if (item >= Item::byte) return static_cast<void>(std::memcpy(row.data, from, row.field->row_bytes(row.cols)));
  if (item == Item::single_precision) return read_reals(row, reinterpret_cast<const float*>(from));
  if (item == Item::double_precision) return read_reals(row, reinterpret_cast<const double*>(from));
  const auto* words = reinterpret_cast<const std::uint64_t*>(from);
  if (item == Item::word) return narrow(row, words);
  merge_bits<true>(row.row_as<std::uint64_t>(0), 0, words, 0, row.cols);
}

void write_row(char* to, ConstView row, Item item) {
  if (item == Item::digit) return write_digits(reinterpret_cast<std::uint8_t*>(to), row);
  if (item == Item::sparse) return write_sparse_row(*reinterpret_cast<SparseRow*>(to), row);
  if (item == Item::two_bits) return pack<2>(to, row.data, row.cols);
  if (item == Item::four_bits) return pack<4>(to, row.data, row.cols);
  if (item >= Item::byte) return static_cast<void>(std::memcpy(to, row.data, row.field->row_bytes(row.cols)));
  if (item == Item::single_precision) return write_reals(reinterpret_cast<float*>(to), row);
  if (item == Item::double_precision) return write_reals(reinterpret_cast<double*>(to), row);
  auto* words = reinterpret_cast<std::uint64_t*>(to);
  if (item == Item::word) return widen(words, row);
  merge_bits<true>(words, 0, row.row_as<std::uint64_t>(0), 0, row.cols);
}

// Cuts Sage's rows into strips, and calls visit(first row, number of rows, place) for each. If the rows are to be
// transposed, `place` is a matrix that can hold one strip, and is small enough to stay in the cache.
template <class Byte, class Visit>
void for_each_strip(BasicView<Byte> a, bool transposed, const Visit& visit) {
  if (a.empty()) return;
  const double bytes = a.field->matrix_bytes(static_cast<double>(a.rows), static_cast<double>(a.cols));
  parallel_ranges(transposed ? a.cols : a.rows, strip, costs::converted_byte * bytes, [&](Index first, Index count) {
    const Matrix place = transposed ? Matrix::undefined(*a.field, std::min(strip, count), a.rows) : Matrix();
    for (Index i = first; i < first + count; i += strip) visit(i, std::min(strip, first + count - i), place);
  });
}

}  // namespace

void read_buffer(View a, const void* object, const BufferLayout& layout, bool transposed) {
  for_each_strip(a, transposed, [&](Index first, Index count, View place) {
    const View rows = transposed ? place.row_range(0, count) : a.row_range(first, count);
    for (Index i = 0; i < count; ++i) read_row(rows.row(i), row_of(object, layout, first + i), layout.item);
    if (transposed) transpose(a.col_range(first, count), rows);
  });
}

void write_buffer(const void* object, ConstView a, const BufferLayout& layout, bool transposed) {
  if (!a.empty() && layout.item <= Item::word) {
    prefer_huge_pages(row_of(object, layout, 0), a.rows * a.cols * (layout.item == Item::single_precision ? 4 : 8));
  }
  for_each_strip(a, transposed, [&](Index first, Index count, View place) {
    if (transposed) transpose(place.row_range(0, count), a.col_range(first, count));
    const ConstView rows = transposed ? ConstView(place) : a.row_range(first, count);
    for (Index i = 0; i < count; ++i) write_row(row_of(object, layout, first + i), rows.row(i), layout.item);
  });
}

void read_sparse_buffer(EntryList& entries, const void* object, const BufferLayout& layout, Index rows) {
  if (layout.item != Item::sparse) throw std::invalid_argument("the rows are not sparse");
  for (Index i = 0; i < rows; ++i) {
    const auto& row = *reinterpret_cast<const SparseRow*>(row_of(object, layout, i));
    for (Index t = 0; t < row.count; ++t) entries.append(i, row.positions[t])[0] = row.entries[t];
  }
}

void read_vector(View row, const void* object, const BufferLayout& layout) {
  if (!row.empty()) read_row(row, row_of(object, layout, 0), layout.item);
}

}  // namespace sage_krylov::bridge
