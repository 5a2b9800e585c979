#include "sparse_arrays.hpp"

#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov::bridge {

// The positive and the negative integers go into two rows, of which the second is subtracted.
void read_integers(View row, const std::int64_t* integers) {
  const Field& field = *row.field;
  const Index size = field.entry_words();
  const std::vector<std::uint64_t>& p = field.modulus();
  const Matrix negatives = Matrix::undefined(field, 1, row.cols);
  std::vector<std::uint64_t> words(row.cols * size);
  for (const bool is_negative : {false, true}) {
    for (Index k = 0; k < row.cols; ++k) {
      const auto bits = static_cast<std::uint64_t>(integers[k]);
      const std::uint64_t magnitude = (integers[k] < 0) != is_negative ? 0 : is_negative ? -bits : bits;
      words[k * size] = p.size() > 1 ? magnitude : magnitude % p[0];
    }
    narrow(is_negative ? View(negatives) : row, words.data());
  }
  subtract(row, negatives);
}

void append_arrays(EntryList& entries, const std::int64_t* rows, const std::int64_t* columns, ConstView values) {
  for (Index k = 0; k < values.cols; ++k) entries.append(rows[k], columns[k], values.at(0, k));
}

}  // namespace sage_krylov::bridge
