// The arithmetic of GF(p) for p above 2^64, and of the integers modulo any such p. An entry is an array of words.
#include "dense/cutoffs.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/wide_rows.hpp"
#include "dense/products/packed/digit_product.hpp"
#include "dense/products/split/crt_product.hpp"
#include "dense/products/winograd.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// Each entry of the result is one dot product of integers, and is reduced once.
template <class Rows>
class WideClassicalProduct final : public ProductMethod {
 public:
  explicit WideClassicalProduct(const Rows& rows) : rows_(rows) {}
  [[nodiscard]] std::string name() const override { return "classical"; }

  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const double entry = static_cast<double>(shape.k) * rows_.term_cycles() + costs::wide_reduction(rows_.size);
    return static_cast<double>(shape.m) * static_cast<double>(shape.n) * entry;
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    parallel_ranges(c.rows * c.cols, 1, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
      Limbs work = rows_.scratch();
      for (Index position = first; position < first + count; ++position) {
        const Index i = position / c.cols;
        const Index j = position % c.cols;
        rows_.dot_product(work, a.row(i), b.col_range(j, 1));
        rows_.update_reduced(rows_.entry(c, i, j), work, 2 * rows_.size + 1, update);
      }
    });
  }

 private:
  const Rows& rows_;
};

template <class Rows>
class WideField final : public FieldWithMethods {
 public:
  WideField(std::span<const std::uint64_t> p, const Kernel& kernel) : FieldWithMethods(p, 8 * std::ssize(p)), rows_(p) {
    offer(std::make_unique<WinogradProduct>(std::make_unique<WideClassicalProduct<Rows>>(rows_),
                                            rows_.addition_cycles(), false));
    if (kernel.digits != nullptr && p[0] % 2 == 1 && !kernel.digits->is_left_signed &&
        rows_.size <= dense_cutoffs.digit_product_words) {
      offer(wide_digit_product(*kernel.digits, *this));
    }
    offer(crt_product(*this, kernel));
  }

  void add(View c, ConstView a) const override { by_rows(c, a, Update::add); }
  void subtract(View c, ConstView a) const override { by_rows(c, a, Update::subtract); }

  void scale(View c, ConstView scalar) const override {
    for (Index i = 0; i < c.rows; ++i) {
      rows_.update_with_multiple(c.row_as<Limb>(i), c.row_as<Limb>(i), c.cols, scalar.row_as<Limb>(0), Update::assign);
    }
  }

  // GMP's integers are given our own limbs to read, and the one that it makes does not leave this function.
  void invert(View scalar) const override {
    mpz_t value;
    mpz_t p;
    mpz_t inverse;
    Limb* entry = scalar.row_as<Limb>(0);
    mpz_init(inverse);
    const bool exists =
        mpz_invert(inverse, mpz_roinit_n(value, entry, rows_.size), mpz_roinit_n(p, rows_.p.data(), rows_.size)) != 0;
    for (Index w = 0; exists && w < rows_.size; ++w) entry[w] = mpz_getlimbn(inverse, w);
    mpz_clear(inverse);
    if (!exists) throw ZeroDivisor({scalar.row_as<std::uint64_t>(0), rows_.p.size()});
  }

  void subtract_outer(View c, ConstView column, ConstView row) const override {
    const double entry = rows_.term_cycles() + costs::wide_reduction(rows_.size);
    parallel_each(c.rows, entry * static_cast<double>(c.cols), [&](Index i) {
      rows_.update_with_multiple(c.row_as<Limb>(i), row.row_as<Limb>(0), c.cols, column.row_as<Limb>(i),
                                 Update::subtract);
    });
  }

  [[nodiscard]] const FieldCutoffs& tuning() const override { return dense_cutoffs.wide; }

 private:
  void by_rows(View c, ConstView a, Update update) const {
    for (Index i = 0; i < c.rows; ++i) rows_.update_row(c.row_as<Limb>(i), a.row_as<Limb>(i), c.cols, update);
  }

  Rows rows_;
};

}  // namespace

std::shared_ptr<const Field> make_wide_field(std::span<const std::uint64_t> p, const Kernel& kernel) {
  if (p[0] % 2 == 0) throw std::invalid_argument("the modulus is even, and so it is not prime");
  return make_wide_ring(p, kernel);
}

std::shared_ptr<const Field> make_wide_ring(std::span<const std::uint64_t> m, const Kernel& kernel) {
  if (m.size() == 2 && m[0] % 2 == 1) return std::make_shared<WideField<TwoWordRows>>(m, kernel);
  return std::make_shared<WideField<LongRows>>(m, kernel);
}

}  // namespace sage_krylov
