#include "dense/cutoffs.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "dense/storage/planes.hpp"

namespace sage_krylov {
namespace {

class SchoolbookProduct final : public ProductMethod {
 public:
  explicit SchoolbookProduct(const Field& field)
      : field_(field),
        prime_field_(field.prime_field()),
        k_(field.degree()),
        reduction_(reduction_matrix(field.defining_polynomial(), 2 * k_ - 1).cols_from(k_)) {}

  [[nodiscard]] std::string name() const override { return "schoolbook"; }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    const Matrix right = planes_of(b);
    multiply_planes(c, a, update, [&](Index v, View sums, ConstView left) {
      prime_field_.multiply(sums, left, stacked_planes(right, v, 1, b.cols), Update::add);
    });
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    return b.empty() ? ProductMethod::prepare(b) : std::make_unique<Factor>(*this, b);
  }

  [[nodiscard]] double preparing_cycles(ProductShape shape) const override {
    const double packing = prime_field_.product_cycles(1, shape.k, shape.n);
    return plane_cycles(field_, shape.k, shape.n) + static_cast<double>(k_) * packing;
  }
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    return total_cycles(shape, prime_field_.prepared_cycles(k_ * shape.m, shape.k, shape.n));
  }
  [[nodiscard]] double cycles(ProductShape shape) const override {
    return plane_cycles(field_, shape.k, shape.n) +
           total_cycles(shape, prime_field_.product_cycles(k_ * shape.m, shape.k, shape.n));
  }
  [[nodiscard]] double packed_bytes(Index k, Index n) const override {
    return static_cast<double>(k_) * prime_field_.prepared_bytes(k, n);
  }

 private:
  class Factor final : public Multiplier {
   public:
    Factor(const SchoolbookProduct& method, ConstView b) : method_(method) {
      const Matrix right = planes_of(b);
      for (Index v = 0; v < right.rows; ++v)
        planes_.push_back(right.field->prepare(stacked_planes(right, v, 1, b.cols)));
    }
    void multiply(View c, ConstView a, Update update) const override {
      method_.multiply_planes(
          c, a, update, [&](Index v, View sums, ConstView left) { planes_[v]->multiply(sums, left, Update::add); });
    }

   private:
    const SchoolbookProduct& method_;
    std::vector<std::unique_ptr<Multiplier>> planes_;  // like all prepared factors of methods, they need no source
  };

  // The planes of `a` stand below each other, so one call add_product(v, sums, left) multiplies them all by plane v of
  // the right factor. The sums are the 2 k - 1 coefficients of the result before it is reduced.
  template <class AddProduct>
  void multiply_planes(View c, ConstView a, Update update, const AddProduct& add_product) const {
    const Matrix left = planes_of(a);
    const Matrix sums(prime_field_, 2 * k_ - 1, plane_length(prime_field_, c.rows, c.cols));
    for (Index v = 0; v < k_; ++v)
      add_product(v, stacked_planes(sums, v, k_, c.cols), stacked_planes(left, 0, k_, a.cols));
    prime_field_.multiply(sums.row_range(0, k_), reduction_, sums.rows_from(k_), Update::add);
    join_planes(c, sums.row_range(0, k_), update);
  }

  [[nodiscard]] double total_cycles(ProductShape shape, double each) const {
    return costs::plane_call + static_cast<double>(k_) * each + plane_cycles(field_, shape.m, shape.k) +
           prime_field_.product_cycles(k_, k_ - 1, plane_length(prime_field_, shape.m, shape.n)) +
           plane_cycles(field_, shape.m, shape.n);
  }

  const Field& field_;
  const Field& prime_field_;
  Index k_;
  Matrix reduction_;  // column u holds t^(k + u) modulo the defining polynomial
};

}  // namespace

std::unique_ptr<ProductMethod> schoolbook_product(const Field& field) {
  return std::make_unique<SchoolbookProduct>(field);
}

}  // namespace sage_krylov
