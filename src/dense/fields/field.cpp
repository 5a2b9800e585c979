#include "dense/field.hpp"

#include <algorithm>
#include <bit>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/kernels/select.hpp"
#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"

namespace sage_krylov {

std::shared_ptr<const Field> Field::make(std::span<const std::uint64_t> p) {
  while (!p.empty() && p.back() == 0) p = p.first(p.size() - 1);
  if (p.size() > 1) return make_wide_field(p, kernel_choice().acquire());
  if (p.empty() || p[0] < 2) throw std::invalid_argument("the modulus must be a prime, not 0 or 1");
  // GF(2) uses no instruction for which the operating system must give its permission.
  return p[0] == 2 ? make_binary_field(kernel_choice().active()) : make_word_field(p[0], kernel_choice().acquire());
}

Index Field::modulus_bits() const { return 64 * std::ssize(modulus_) - std::countl_zero(modulus_.back()); }

ConstView Field::defining_polynomial() const { return {this}; }

const FieldCutoffs& Field::tuning() const { return dense_cutoffs.word; }

bool Field::has_elements(Index count) const {
  return modulus_.size() > 1 || modulus_[0] >= static_cast<std::uint64_t>(count);
}

void Field::set_element(View scalar, Index number) const { set_entry(scalar, 0, 0, number); }

// A number is below p if its top word is below the top word of p.
void Field::set_random(View row, const std::uint64_t* words) const {
  const auto top_word = [top = modulus_.back()](std::uint64_t word) {
    return static_cast<std::uint64_t>(__uint128_t{word} * top >> 64U);
  };
  if (is_binary()) {
    if (row.cols > 0) merge_bits<true>(row.row_as<std::uint64_t>(0), 0, words, 0, row.cols);
  } else if (is_wide()) {
    const Index size = entry_words();
    auto* entries = row.row_as<std::uint64_t>(0);
    for (Index w = 0; w < row.cols * size; ++w) entries[w] = w % size == size - 1 ? top_word(words[w]) : words[w];
  } else {
    with_word_type(*this, [&]<class T>(T) { std::transform(words, words + row.cols, row.row_as<T>(0), top_word); });
  }
}

}  // namespace sage_krylov
