#include "dense/fields/random.hpp"

#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {

Matrix Random::matrix(const Field& field, Index rows, Index cols) {
  Matrix result = Matrix::undefined(field, rows, cols);
  const auto below_top_word = [&] {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(next()) * field.modulus().back() >> 64U);
  };
  const Index words = std::ssize(field.modulus());
  for (Index i = 0; i < rows; ++i) {
    poll();
    auto* row = result.row_as<std::uint64_t>(i);
    if (field.is_binary()) {
      for (Index j = 0; j < cols; j += 64) row[j / 64] = next() & low_bits(std::min<Index>(64, cols - j));
    } else if (field.is_wide()) {
      for (Index w = 0; w < cols * words; ++w) row[w] = w % words == words - 1 ? below_top_word() : next();
    } else {
      with_word_type(field, [&]<class T>(T) { std::generate_n(result.row_as<T>(i), cols, below_top_word); });
    }
  }
  return result;
}

}  // namespace sage_krylov
