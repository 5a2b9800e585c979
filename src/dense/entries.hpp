// Reading, writing and moving entries: everything that needs no arithmetic.
#pragma once

#include <utility>

#include "dense/matrix.hpp"

namespace sage_krylov {

// Returns the entry as a number, or only its lowest word if it has several.
std::uint64_t get_entry(ConstView a, Index i, Index j);
// Stores the entry that is written as this number. Over a prime field, the number must be below p.
void set_entry(View a, Index i, Index j, std::uint64_t value);

// These copy one row to and from an array of 64-bit words, which has Field::entry_words() words for each entry.
void widen(std::uint64_t* words, ConstView row);
void narrow(View row, const std::uint64_t* words);

// These return the first and the last column in which `row` is not zero. For a zero row they return row.cols and -1.
Index first_nonzero(ConstView row);
Index last_nonzero(ConstView row);
bool is_zero(ConstView a);
bool equal(ConstView a, ConstView b);

void set_zero(View a);
void copy(View destination, ConstView source);
Matrix stacked(ConstView top, ConstView bottom);

// Row i of the destination or the result becomes row positions[i] of `source`. gather_cols does the same for columns.
void gather_rows(View destination, ConstView source, IndexSpan positions);
Matrix gather_rows(ConstView source, IndexSpan positions);
Matrix gather_cols(ConstView source, IndexSpan positions);
// Does the same as gather_rows in place. The positions are a permutation.
void permute_rows(View a, IndexSpan positions);
// Row i of `source` becomes row positions[i] of `destination`.
void scatter_rows(View destination, ConstView source, IndexSpan positions);
void scatter_cols(View destination, ConstView source, IndexSpan positions);

using Swap = std::pair<Index, Index>;
void swap_cols(View a, std::span<const Swap> swaps);

void transpose(View destination, ConstView source);
Matrix transposed(ConstView a);

}  // namespace sage_krylov
