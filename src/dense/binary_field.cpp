// GF(2) in bits. M4RI does the products that are large enough for its tables.
#include <m4ri/m4ri.h>

#include <array>
#include <utility>

#include "dense/arithmetics.hpp"
#include "dense/bits.hpp"
#include "dense/entries.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

constexpr std::uint64_t two = 2;

class M4riMatrix {
 public:
  M4riMatrix(Index rows, Index cols) : matrix_(mzd_init(static_cast<rci_t>(rows), static_cast<rci_t>(cols))) {}
  explicit M4riMatrix(ConstView a) : M4riMatrix(a.rows, a.cols) {
    for (Index i = 0; i < a.rows; ++i) merge_bits<true>(row(i), 0, a.row_as<std::uint64_t>(i), a.bit, a.cols);
  }
  M4riMatrix(const M4riMatrix&) = delete;
  M4riMatrix& operator=(const M4riMatrix&) = delete;
  ~M4riMatrix() { mzd_free(matrix_); }

  [[nodiscard]] mzd_t* get() const { return matrix_; }
  [[nodiscard]] std::uint64_t* row(Index i) const { return mzd_row(matrix_, static_cast<rci_t>(i)); }

 private:
  mzd_t* matrix_;
};

struct Factors {
  View c;
  ConstView a;
  ConstView b;
};

void add_product_with_m4ri(void* argument) {
  const auto& [c, a, b] = *static_cast<const Factors*>(argument);
  const M4riMatrix result(c.rows, c.cols);
  mzd_addmul(result.get(), M4riMatrix(a).get(), M4riMatrix(b).get(), 0);
  for (Index i = 0; i < c.rows; ++i) merge_bits<false>(c.row_as<std::uint64_t>(i), c.bit, result.row(i), 0, c.cols);
}

// For a product that lies within one word of each row, masks beat branches.
void add_masked_words(View c, ConstView a, ConstView b) {
  for (Index k = 0; k < a.cols; ++k) {
    const std::uint64_t term = read_bits(b.row_as<std::uint64_t>(k), b.bit, b.cols) << c.bit;
    for (Index i = 0; i < c.rows; ++i)
      *c.row_as<std::uint64_t>(i) ^= term & -read_bits(a.row_as<std::uint64_t>(i), a.bit + k, 1);
  }
}

void add_selected_rows(View c, ConstView a, ConstView b) {
  if (c.bit + c.cols <= 64) return add_masked_words(c, a, b);
  std::array<Swap, 64> pairs;  // (row of c, row of b), gathered without a branch on each bit
  Index count = 0;
  const auto flush = [&] {
    for (const auto& [i, k] : std::span(pairs).first(std::exchange(count, 0))) {
      merge_bits<false>(c.row_as<std::uint64_t>(i), c.bit, b.row_as<std::uint64_t>(k), b.bit, c.cols);
    }
  };
  for (Index i = 0; i < c.rows; ++i) {
    for (Index k = 0; k < a.cols; ++k) {
      pairs[count] = {i, k};
      count += static_cast<Index>(read_bits(a.row_as<std::uint64_t>(i), a.bit + k, 1));
      if (count == std::ssize(pairs)) flush();
    }
  }
  flush();
}

class BinaryField final : public Field {
 public:
  BinaryField() : Field({&two, 1}, 0) {}

  void add(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void subtract(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void scale(View c, ConstView scalar) const override {
    if (is_zero(scalar)) set_zero(c);
  }
  void invert(View /*one*/) const override {}
  void subtract_outer(View c, ConstView column, ConstView row) const override {
    if (!c.empty()) add_selected_rows(c, column, row);
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    poll();
    if (c.rows < cutoffs.m4ri_rows || c.rows * a.cols < cutoffs.classical_product) return add_selected_rows(c, a, b);
    const Index side = cutoffs.m4ri_block;
    for (Index i = 0; i < c.rows; i += side) {
      for (Index j = 0; j < c.cols; j += side) {
        const View block = c.block(i, j, std::min(side, c.rows - i), std::min(side, c.cols - j));
        for (Index k = 0; k < a.cols; k += side) {
          const Index depth = std::min(side, a.cols - k);
          Factors factors{block, a.block(i, k, block.rows, depth), b.block(k, j, depth, block.cols)};
          require_memory(
              4 * matrix_bytes(static_cast<double>(block.rows + depth), static_cast<double>(block.cols + depth)));
          current_host().exclusively(add_product_with_m4ri, &factors);
          poll();
        }
      }
    }
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    return std::make_unique<PlainMultiplier>(b);
  }

  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    const double additions = static_cast<double>(k) * static_cast<double>(std::min(4 * m, m + 256)) / 8;
    return 50 + additions * (static_cast<double>(n) / 100 + 6);
  }
};

}  // namespace

std::shared_ptr<const Field> make_binary_field() { return std::make_shared<BinaryField>(); }

}  // namespace sage_krylov
