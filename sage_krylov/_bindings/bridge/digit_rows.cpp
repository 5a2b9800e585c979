#include "digit_rows.hpp"

#include <algorithm>
#include <array>

#include "dense/entries.hpp"
#include "element_storage.hpp"

namespace sage_krylov::bridge {
namespace {

// The entries that each byte holds, over one field.
struct DigitTable {
  std::uint64_t p = 0;
  Index degree = 0;
  Index order = 1;
  Index per_byte = 0;
  std::array<std::array<std::uint64_t, 8>, 256> entries{};

  DigitTable() = default;
  explicit DigitTable(const Field& field) : p(field.modulus()[0]), degree(field.degree()) {
    for (Index u = 0; u < degree; ++u) order *= static_cast<Index>(p);
    for (Index values = order; values <= 256; values *= order) ++per_byte;
    for (std::uint64_t byte = 0; byte < 256; ++byte) {
      std::uint64_t rest = byte;
      for (Index t = per_byte - 1; t >= 0; --t, rest /= order) set_number(&entries[byte][t], rest % order, p, degree);
    }
  }
};

const DigitTable& table_for(const Field& field) {
  thread_local DigitTable last;
  if (last.p != field.modulus()[0] || last.degree != field.degree()) last = DigitTable(field);
  return last;
}

}  // namespace

void read_digits(View row, const std::uint8_t* from) {
  const DigitTable& table = table_for(*row.field);
  std::vector<std::uint64_t> words(row.cols + 8);
  for (Index j = 0; j < row.cols; j += table.per_byte) std::ranges::copy(table.entries[*from++], &words[j]);
  narrow(row, words.data());
}

void write_digits(std::uint8_t* to, ConstView row) {
  const DigitTable& table = table_for(*row.field);
  std::vector<std::uint64_t> words(row.cols + 8);
  widen(words.data(), row);
  for (Index j = 0; j < row.cols; j += table.per_byte) {
    Index byte = 0;
    for (Index t = 0; t < table.per_byte; ++t)
      byte = byte * table.order + number_of(&words[j + t], table.p, table.degree);
    *to++ = static_cast<std::uint8_t>(byte);
  }
}

}  // namespace sage_krylov::bridge
