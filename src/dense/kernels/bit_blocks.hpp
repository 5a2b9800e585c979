// The packing of matrices over GF(2) for the schemes that multiply them. It moves few bits compared with the
// product, so every kernel calls this one copy.
#pragma once

#include "dense/kernels/scheme.hpp"

namespace sage_krylov {

constexpr std::ptrdiff_t table_row_bytes = 64;
// A word of indices has this many bits of a row of the left factor.
constexpr std::ptrdiff_t index_word_bits = 60;

// Writes the first word of indices of each row, then the second word of each row, and so on.
void pack_bit_indices(std::uint64_t* words, const ConstBlock& a);
// Writes a word for each square of 8 x 8 bits. Each band of 8 rows is padded with zeros to a multiple of 8 squares.
void pack_bit_squares(std::uint64_t* words, const ConstBlock& a);
// Writes the number of the bits of row i that are set, followed by their columns.
void list_bits(std::uint16_t* list, const ConstBlock& a, std::ptrdiff_t i);
void pack_bit_panels(std::uint8_t* panels, std::ptrdiff_t panel_step, const ConstBlock& rows);
// Sets the columns of c that belong to one panel to keep * c + sums. Each row of the sums takes table_row_bytes.
void update_bits(const Block& c, std::ptrdiff_t first_col, const std::uint64_t* sums, bool keep);

}  // namespace sage_krylov
