#include <algorithm>
#include <cmath>

#include "rational/cutoffs.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/integer_matrix.hpp"

namespace sage_krylov {
namespace {

// A rectangle inside a matrix, as FLINT takes it.
class Window {
 public:
  Window(const IntegerMatrix& a, Index i, Index j, Index height, Index width) {
    fmpz_mat_window_init(&value_, a.get(), i, j, i + height, j + width);
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window() { fmpz_mat_window_clear(&value_); }

  fmpz_mat_struct* get() { return &value_; }

 private:
  fmpz_mat_struct value_{};
};

}  // namespace

IntegerMatrix::IntegerMatrix(Index rows, Index cols) {
  require_memory(8 * static_cast<double>(rows) * (static_cast<double>(cols) + 1));
  fmpz_mat_init(&value_, rows, cols);
}

IntegerMatrix::IntegerMatrix(const IntegerMatrix& other) : IntegerMatrix(other.rows(), other.cols()) {
  require_integer_memory(static_cast<double>(rows() * cols()), other.mean_bits());
  _fmpz_vec_set(row(0), other.row(0), rows() * cols());
}

double IntegerMatrix::most_bits() const {
  return static_cast<double>(std::abs(_fmpz_vec_max_bits(row(0), rows() * cols())));
}

double IntegerMatrix::mean_bits() const {
  double total = 0;
  for (const fmpz& x : std::span(row(0), rows() * cols())) total += COEFF_IS_MPZ(x) ? 64 * fmpz_size(&x) : 0;
  return total / static_cast<double>(std::max<Index>(1, rows() * cols()));
}

IntegerMatrix product(const IntegerMatrix& a, const IntegerMatrix& b) {
  const Index m = a.rows();
  const Index k = a.cols();
  const Index n = b.cols();
  if (k != b.rows()) throw std::invalid_argument("the shapes of the factors do not agree");
  IntegerMatrix c(m, n);
  if (m == 0 || k == 0 || n == 0) return c;

  const double bits = a.most_bits() + b.most_bits();
  const double entry_cycles = static_cast<double>(k) * (costs::integer_term + costs::integer_bit * bits);
  const double cycles = static_cast<double>(m * n) * entry_cycles;
  const int threads = threads_for(cycles);
  const double area = std::max(1.0, std::min(rational_cutoffs.tile_cycles, cycles / threads) / entry_cycles);
  const Index height = ceil_div(m, std::lround(std::max(1.0, static_cast<double>(m) / std::sqrt(area))));
  const Index width = ceil_div(n, std::lround(std::max(1.0, static_cast<double>(n * height) / area)));
  // FLINT may keep the remainders of both factors of a tile, for as many primes as the product needs.
  require_integer_memory(static_cast<double>(m * n + threads * k * (height + width)), bits);

  const Index across = ceil_div(n, width);
  parallel_for(ceil_div(m, height) * across, threads, [&](Index tile) {
    const Index i = tile / across * height;
    const Index j = tile % across * width;
    const Index rows = std::min(height, m - i);
    const Index cols = std::min(width, n - j);
    fmpz_mat_mul(Window(c, i, j, rows, cols).get(), Window(a, i, 0, rows, k).get(), Window(b, 0, j, k, cols).get());
  });
  return c;
}

}  // namespace sage_krylov
