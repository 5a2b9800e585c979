// The arithmetic of GF(p^k). Sums are those of the coefficients, and all the rest reduces to products of matrices.
#include <bit>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/extension.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/product.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "dense/storage/bits.hpp"
#include "dense/storage/entry_access.hpp"
#include "dense/storage/planes.hpp"

namespace sage_krylov {
namespace {

Index entry_bytes_for(const Field& prime_field, Index degree) {
  const Index bytes = prime_field.is_binary() ? ceil_div(degree, 8) : degree * prime_field.entry_bytes();
  return bytes > 8 ? round_up(bytes, 8) : static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(bytes)));
}

class ExtensionField : public FieldWithMethods {
 public:
  ExtensionField(std::shared_ptr<const Field> prime_field, ConstView f)
      : FieldWithMethods(prime_field->modulus(), entry_bytes_for(*prime_field, f.cols - 1)),
        prime_field_(std::move(prime_field)),
        f_(f) {}

  [[nodiscard]] Index degree() const final { return f_.cols - 1; }
  [[nodiscard]] const Field& prime_field() const final { return *prime_field_; }
  [[nodiscard]] ConstView defining_polynomial() const final { return f_; }

  void scale(View c, ConstView scalar) const final {
    if (c.empty()) return;
    const Matrix before = Matrix::undefined(*this, 1, c.cols);
    for (Index i = 0; i < c.rows; ++i) {
      copy(before, c.row(i));
      row_method_->multiply(c.row(i), scalar, before, Update::assign);
    }
  }

  void invert(View scalar) const override {
    const Matrix coefficients = coefficients_of(scalar);
    invert_modulo(coefficients, f_);
    set_coefficients(scalar, coefficients);
  }

  void subtract_outer(View c, ConstView column, ConstView row) const final {
    if (!c.empty() && !is_zero(column)) row_method_->multiply(c, column, row, Update::subtract);
  }

  [[nodiscard]] const FieldCutoffs& tuning() const final {
    return is_wide() ? dense_cutoffs.wide_extension : dense_cutoffs.extension;
  }

  [[nodiscard]] bool has_elements(Index count) const final {
    for (Index u = 0; u < degree(); ++u) {
      if (prime_field_->has_elements(count)) return true;
      count = ceil_div(count, static_cast<Index>(modulus()[0]));
    }
    return false;
  }

  // The coefficients are the digits of the number to the base p.
  void set_element(View scalar, Index number) const final {
    const Matrix digits(*prime_field_, 1, degree());
    Index u = 0;
    for (; !prime_field_->has_elements(number + 1); number /= static_cast<Index>(modulus()[0]))
      set_entry(digits, 0, u++, number % modulus()[0]);
    set_entry(digits, 0, u, number);
    set_coefficients(scalar, digits);
  }

 protected:
  // These are the last methods to be offered.
  void offer_products_of_planes() {
    offer(schoolbook_product(*this));
    offer(evaluation_product(*this));
    row_method_ = &method_for({dense_cutoffs.typical_outer_rows, 1, dense_cutoffs.typical_outer_cols});
  }

 private:
  std::shared_ptr<const Field> prime_field_;
  Matrix f_;
  const ProductMethod* row_method_ = nullptr;  // a row operation is too short to choose a method each time
};

class BinaryExtension final : public ExtensionField {
 public:
  BinaryExtension(std::shared_ptr<const Field> prime_field, ConstView f) : ExtensionField(std::move(prime_field), f) {
    const Kernel& kernel = kernel_of_binary_field(this->prime_field());
    offer(carryless_product(*this, kernel));
    offer(bitwise_product(*this));
    offer(map_product(*this, kernel.shuffles));
    offer(map_product(*this, kernel.affine));
    offer_products_of_planes();
  }

  void add(View c, ConstView a) const override {
    const Index bytes = row_bytes(c.cols);
    for (Index i = 0; i < c.rows; ++i) {
      std::uint8_t* __restrict to = c.row_as<std::uint8_t>(i);
      const std::uint8_t* __restrict from = a.row_as<std::uint8_t>(i);
      for (Index j = 0; j < bytes; ++j) to[j] ^= from[j];
    }
  }
  void subtract(View c, ConstView a) const override { add(c, a); }

  void invert(View scalar) const override {
    entry_words() <= 2 ? invert_bits_modulo(scalar, defining_polynomial()) : ExtensionField::invert(scalar);
  }

  void set_random(View row, const std::uint64_t* words) const override {
    const Index size = entry_words();
    const std::uint64_t top = low_bits(degree() - 64 * (size - 1));
    with_word_type(*this, [&]<class T>(T) {
      for (Index w = 0; w < row.cols * size; ++w)
        row.row_as<T>(0)[w] = static_cast<T>(w % size == size - 1 ? words[w] & top : words[w]);
    });
  }
};

class OddExtension final : public ExtensionField {
 public:
  OddExtension(std::shared_ptr<const Field> prime_field, ConstView f) : ExtensionField(std::move(prime_field), f) {
    offer_products_of_planes();
  }

  void add(View c, ConstView a) const override { prime_field().add(as_coefficients(c), as_coefficients(a)); }
  void subtract(View c, ConstView a) const override { prime_field().subtract(as_coefficients(c), as_coefficients(a)); }

  // Short coefficients share a word. They are its first digits to the base p, if it is read as a fraction.
  void set_random(View row, const std::uint64_t* words) const override {
    if (prime_field().is_wide()) return prime_field().set_random(as_coefficients(row), words);
    set_zero(row);
    with_word_type(prime_field(), [&]<class T>(T) {
      constexpr Index per_word = 8 / sizeof(T);
      for (Index j = 0; j < row.cols; ++j) {
        __uint128_t fraction = 0;
        for (Index u = 0; u < degree(); ++u) {
          if (u % per_word == 0) fraction = *words++;
          fraction = __uint128_t{static_cast<std::uint64_t>(fraction)} * modulus()[0];
          row.at(0, j).row_as<T>(0)[u] = static_cast<T>(fraction >> 64U);
        }
      }
    });
  }
};

}  // namespace

std::shared_ptr<const Field> make_extension_field(std::shared_ptr<const Field> prime_field,
                                                  ConstView defining_polynomial) {
  const ConstView f = defining_polynomial;
  if (prime_field == nullptr || f.field != prime_field.get() || prime_field->degree() != 1) {
    throw std::invalid_argument("the defining polynomial must be over the given field, which must be a prime field");
  }
  if (f.rows != 1 || f.cols < 3 || !equal(f.at(0, f.cols - 1), Matrix::identity(*f.field, 1))) {
    throw std::invalid_argument("the defining polynomial must be one row, monic, and of degree 2 or more");
  }
  if (!is_irreducible(f)) throw std::invalid_argument("the defining polynomial is reducible, so it gives no field");
  if (f.field->is_binary()) return std::make_shared<BinaryExtension>(std::move(prime_field), f);
  return std::make_shared<OddExtension>(std::move(prime_field), f);
}

}  // namespace sage_krylov
