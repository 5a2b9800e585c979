#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

class CarrylessProduct final : public ProductMethod {
 public:
  CarrylessProduct(const Field& field, const Kernel& kernel)
      : add_terms_(kernel.carryless),
        words_(field.entry_words()),
        shift_(64 * words_ - field.degree()),
        constants_(field.prime_field(), 2, 64 * words_) {
    const Index bits = constants_.cols;
    copy(constants_.row(0).cols_from(shift_), field.defining_polynomial().col_range(0, field.degree()));
    // This is the long division of t^(2 bits) by the modulus, after its first step.
    const Matrix rest(field.prime_field(), 1, 2 * bits);
    copy(rest.cols_from(bits), constants_.row(0));
    for (Index u = bits - 1; u >= 0; --u)
      rest.field->subtract_outer(rest.col_range(u, bits), rest.at(0, bits + u), constants_.row(0));
    copy(constants_.row(1), rest.cols_from(bits));
  }

  [[nodiscard]] std::string name() const override { return "carry-less"; }

  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const auto pairs = static_cast<double>(words_ * words_);
    const double entry = costs::carryless_entry + costs::carryless_words * pairs * static_cast<double>(shape.k + 2);
    return costs::word_call + static_cast<double>(shape.m) * static_cast<double>(shape.n) * entry;
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    parallel_ranges(c.cols, 1, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
      const Buffer scratch = words_ > 2 ? Buffer(64 * words_, Buffer::Fill::undefined) : Buffer();
      add_terms_({c.cols_from(first).data, a.data, b.cols_from(first).data, c.stride, a.stride, b.stride, c.rows,
                  a.cols, count, c.field->entry_bytes() / 8, static_cast<unsigned>(shift_),
                  constants_.row_as<std::uint64_t>(0), constants_.row_as<std::uint64_t>(1),
                  reinterpret_cast<std::uint64_t*>(scratch.data())});
    });
  }

 private:
  void (*add_terms_)(const CarrylessTerms&);
  Index words_;
  Index shift_;
  Matrix constants_;  // CarrylessTerms::modulus and CarrylessTerms::inverse
};

}  // namespace

std::unique_ptr<ProductMethod> carryless_product(const Field& field, const Kernel& kernel) {
  return kernel.carryless == nullptr || field.entry_bytes() < 4 ? nullptr
                                                                : std::make_unique<CarrylessProduct>(field, kernel);
}

}  // namespace sage_krylov
