#include "dense/storage/planes.hpp"

#include <array>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/kernels/vectors.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// A group is one byte of each of 128 entries, or 128 bits of each of 8 planes. Its two halves are the two lanes.
constexpr Index group_entries = 128;
using Lanes [[gnu::vector_size(16)]] = std::uint64_t;
using Group = Lanes[8];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
using GroupBytes = std::array<std::uint64_t, group_entries / 8>;

// One of the two steps is 1. The short ones are spelt out so that the compiler can use vector instructions for them.
void copy_bytes(std::uint8_t* __restrict to, Index to_step, const std::uint8_t* __restrict from, Index from_step,
                Index count) {
  if (to_step * from_step == 1) {
    std::memcpy(to, from, count);
  } else if (from_step == 2) {
    for (Index j = 0; j < count; ++j) to[j] = from[2 * j];
  } else {
    for (Index j = 0; j < count; ++j) to[j * to_step] = from[j * from_step];
  }
}

// Calls visit(byte u / 8 of the first entry, number of entries, u, word of the planes) for each group of the row.
template <class Byte, class Visit>
void for_each_group(BasicView<Byte> row, const Visit& visit) {
  const Index degree = row.field->degree();
  for (Index j = 0; j < row.cols; j += group_entries) {
    for (Index u = 0; u < degree; u += 8)
      visit(row.at(0, j).data + u / 8, std::min(group_entries, row.cols - j), u, j / 64);
  }
}

void split_bits(View planes, ConstView row) {
  for_each_group(row,
                 [planes, step = row.field->entry_bytes()](const std::uint8_t* from, Index count, Index u, Index w) {
                   GroupBytes bytes{};
                   copy_bytes(reinterpret_cast<std::uint8_t*>(bytes.data()), 1, from, step, count);
                   Group words;
                   for (Index i = 0; i < 8; ++i) words[i] = Lanes{bytes[i], bytes[8 + i]};
                   transpose_cells<8>(words);
                   transpose_cells<1>(words);
                   for (Index i = 0; i < std::min<Index>(8, planes.rows - u); ++i) {
                     std::uint64_t* to = planes.row_as<std::uint64_t>(u + i) + w;
                     to[0] = words[i][0];
                     if (count > 64) to[1] = words[i][1];
                   }
                 });
}

void join_bits(View row, ConstView planes) {
  for_each_group(row, [planes, step = row.field->entry_bytes()](std::uint8_t* to, Index count, Index u, Index w) {
    Group words;
    for (Index i = 0; i < 8; ++i) {
      const std::uint64_t* from = planes.row_as<std::uint64_t>(std::min(u + i, planes.rows - 1)) + w;
      words[i] = u + i < planes.rows ? Lanes{from[0], count > 64 ? from[1] : 0} : Lanes{};
    }
    transpose_cells<1>(words);
    transpose_cells<8>(words);
    GroupBytes bytes;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (Index i = 0; i < 16; ++i) bytes[i] = words[i % 8][i / 8];
    copy_bytes(to, step, reinterpret_cast<const std::uint8_t*>(bytes.data()), 1, count);
  });
}

// An entry of up to a word is a number. The compiler cuts coefficients from it with vector instructions, if it knows
// their place U.
template <class Entry, class Coefficient, Index U = 0>
void split_words(View planes, ConstView row) {
  const Entry* __restrict entries = row.row_as<Entry>(0);
  Coefficient* __restrict plane = planes.row_as<Coefficient>(U);
  for (Index j = 0, cols = row.cols; j < cols; ++j)
    plane[j] = static_cast<Coefficient>(entries[j] >> 8 * sizeof(Coefficient) * U);
  if constexpr ((U + 1) * sizeof(Coefficient) < sizeof(Entry)) {
    if (U + 1 < planes.rows) split_words<Entry, Coefficient, U + 1>(planes, row);
  }
}

// There are at least two planes, and the first pass takes both.
template <class Entry, class Coefficient, Index U = 1>
void join_words(View row, ConstView planes) {
  Entry* __restrict entries = row.row_as<Entry>(0);
  const Coefficient* __restrict first = planes.row_as<Coefficient>(0);
  const Coefficient* __restrict plane = planes.row_as<Coefficient>(U);
  for (Index j = 0, cols = row.cols; j < cols; ++j)
    entries[j] = static_cast<Entry>((U == 1 ? first[j] : entries[j]) | Entry{plane[j]} << 8 * sizeof(Coefficient) * U);
  if constexpr ((U + 1) * sizeof(Coefficient) < sizeof(Entry)) {
    if (U + 1 < planes.rows) join_words<Entry, Coefficient, U + 1>(row, planes);
  }
}

template <class Loop>
void with_types(const Field& field, const Loop& loop) {
  with_word_type(field, [&]<class Entry>(Entry entry) {
    with_word_type(field.prime_field(), [&]<class Coefficient>(Coefficient coefficient) {
      if constexpr (sizeof(Coefficient) < sizeof(Entry)) loop(entry, coefficient);
    });
  });
}

// For an odd p, row j of the result is the coefficients of entry j.
template <class Byte>
BasicView<Byte> entries_as_rows(BasicView<Byte> row) {
  return {&row.field->prime_field(), row.data, row.cols, row.field->degree(), row.field->entry_bytes()};
}

// Over GF(2), the planes start at a word and have their padding.
void split_row(View planes, ConstView row) {
  if (planes.field->is_binary()) return split_bits(planes, row);
  if (row.field->is_wide()) return transpose(planes, entries_as_rows(row));
  with_types(*row.field,
             [&]<class Entry, class Coefficient>(Entry, Coefficient) { split_words<Entry, Coefficient>(planes, row); });
}

void join_row(View row, ConstView planes) {
  if (planes.field->is_binary() || row.field->is_wide()) set_zero(row);
  if (planes.field->is_binary()) return join_bits(row, planes);
  if (row.field->is_wide()) return transpose(entries_as_rows(row), planes);
  with_types(*row.field,
             [&]<class Entry, class Coefficient>(Entry, Coefficient) { join_words<Entry, Coefficient>(row, planes); });
}

}  // namespace

Matrix planes_of(ConstView a) {
  const Field& prime_field = a.field->prime_field();
  const Index width = prime_field.padded_cols(a.cols);
  Matrix planes = Matrix::undefined(prime_field, a.field->degree(), a.rows * width);
  parallel_each(a.rows, plane_cycles(*a.field, 1, a.cols),
                [&](Index i) { split_row(planes.col_range(i * width, a.cols), a.row(i)); });
  return planes;
}

void join_planes(View c, ConstView planes, Update update) {
  const Index width = planes.field->padded_cols(c.cols);
  parallel_ranges(c.rows, 1, plane_cycles(*c.field, c.rows, c.cols), [&](Index first, Index count) {
    const Matrix term = update == Update::assign ? Matrix() : Matrix::undefined(*c.field, 1, c.cols);
    for (Index i = first; i < first + count; ++i) {
      join_row(update == Update::assign ? c.row(i) : term.row(0), planes.col_range(i * width, c.cols));
      if (update == Update::add) c.field->add(c.row(i), term);
      if (update == Update::subtract) c.field->subtract(c.row(i), term);
    }
  });
}

double plane_cycles(const Field& field, Index rows, Index cols) {
  const double bytes = field.matrix_bytes(1, static_cast<double>(field.prime_field().padded_cols(cols)));
  return static_cast<double>(rows) * (costs::plane_row + costs::plane_byte * bytes);
}

Matrix coefficients_of(ConstView row) {
  return transposed(row.field->degree() == 1 ? row : planes_of(row).col_range(0, row.cols));
}

void set_coefficients(View row, ConstView coefficients) {
  if (row.field->degree() == 1) return transpose(row, coefficients);
  join_planes(row, transposed(coefficients), Update::assign);
}

}  // namespace sage_krylov
