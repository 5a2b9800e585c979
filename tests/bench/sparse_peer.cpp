// Times LinBox's method of Wiedemann. `sparse_peer P N W` prints the seconds of the minimal polynomial of a random
// matrix of size N with W entries in each row, modulo a prime P below 2^63. LinBox's answer is only probable.
#define NDEBUG
#include <givaro/modular.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/ring/polynomial-ring.h>
#include <linbox/solutions/minpoly.h>

#include <iostream>
#include <random>
#include <set>

#include "timing.hpp"

namespace {

template <class Field>
double minimal_polynomial(const Field& field, std::size_t n, std::size_t weight) {
  std::mt19937_64 random(1);  // NOLINT(bugprone-random-generator-seed): every run is to time the same matrix
  LinBox::SparseMatrix<Field, LinBox::SparseMatrixFormat::CSR> a(field, n, n);
  for (std::size_t i = 0; i < n; ++i) {
    std::set<std::size_t> columns{(i + 1) % n};
    while (columns.size() < weight) columns.insert(random() % n);
    for (const std::size_t j : columns) a.appendEntry(i, j, 1 + random() % (std::uint64_t(field.characteristic()) - 1));
  }
  a.finalize();
  LinBox::DensePolynomial<Field> f(field);
  const double seconds = best_time([&] { LinBox::minpoly(f, a, LinBox::Method::Wiedemann()); });
  return f.size() > n / 2 ? seconds : NAN;
}

}  // namespace

int main(int /*argc*/, char** argv) {
  const std::uint64_t p = std::stoull(argv[1]);
  const std::size_t n = std::stoul(argv[2]);
  const std::size_t weight = std::stoul(argv[3]);
  std::cout << (p < (1U << 26U) ? minimal_polynomial(Givaro::Modular<double>(p), n, weight)
                : p < (std::uint64_t{1} << 32U)
                    ? minimal_polynomial(Givaro::Modular<std::uint32_t, std::uint64_t>(p), n, weight)
                    : minimal_polynomial(Givaro::Modular<std::uint64_t, __uint128_t>(p), n, weight))
            << "\n";
}
