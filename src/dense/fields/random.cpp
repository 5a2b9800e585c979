#include "dense/fields/random.hpp"

#include <algorithm>

#include "runtime/job.hpp"

namespace sage_krylov {

Matrix Random::matrix(const Field& field, Index rows, Index cols) {
  Matrix result = Matrix::undefined(field, rows, cols);
  std::vector<std::uint64_t> words(field.is_binary() ? ceil_div(cols, 64) : cols * field.entry_words());
  for (Index i = 0; i < rows; ++i) {
    poll();
    std::ranges::generate(words, [this] { return next(); });
    field.set_random(result.row(i), words.data());
  }
  return result;
}

}  // namespace sage_krylov
