#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/product.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "dense/products/extension/product_formula.hpp"
#include "dense/products/split/split_product.hpp"
#include "dense/storage/planes.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

const FieldWithMethods& prime_field_of(const Field& field) {
  return dynamic_cast<const FieldWithMethods&>(field.prime_field());
}

// A matrix that forms linear combinations of planes. If it is small, then most of its entries are 0, 1 or -1, and it is
// faster to add the planes one by one than to call a product.
class PlaneMap {
 public:
  explicit PlaneMap(Matrix map) : map_(std::move(map)), negated_(negated(map_)) {
    const Matrix one = Matrix::identity(*map_.field, 1);
    for (Index i = 0; std::min(map_.rows, map_.cols) <= dense_cutoffs.few_planes && i < map_.rows; ++i) {
      for (Index j = 0; j < map_.cols; ++j) {
        if (!is_zero(map_.at(i, j))) terms_.push_back({i, j, equal(map_.at(i, j), one), equal(negated_.at(i, j), one)});
      }
    }
  }

  [[nodiscard]] Index rows() const { return map_.rows; }

  void apply(View result, ConstView planes) const {
    if (terms_.empty() || planes.cols < dense_cutoffs.least_added_plane) return multiply(result, map_, planes);
    const Field& field = *map_.field;
    Index started = 0;  // the rows of the result that hold a sum
    for (const auto& [i, j, is_one, is_minus_one] : terms_) {
      const bool is_first = i >= started;
      if (is_first) set_zero(result.row_range(started, i - started + (is_one ? 0 : 1)));
      started = i + 1;
      if (is_first && is_one) {
        copy(result.row(i), planes.row(j));
      } else if (is_one) {
        field.add(result.row(i), planes.row(j));
      } else if (is_minus_one) {
        field.subtract(result.row(i), planes.row(j));
      } else {
        field.subtract_outer(result.row(i), negated_.at(i, j), planes.row(j));
      }
    }
    set_zero(result.rows_from(started));
  }

 private:
  struct Term {
    Index i, j;
    bool is_one, is_minus_one;
  };

  Matrix map_;
  Matrix negated_;
  std::vector<Term> terms_;
};

// The parts of a matrix are the combinations of its planes that a ProductFormula asks for.
class Evaluation final : public Splitting {
 public:
  Evaluation(const Field& field, ProductFormula formula)
      : field_(field),
        prime_field_(prime_field_of(field)),
        evaluation_(std::move(formula.evaluation)),
        interpolation_(
            product(reduction_matrix(field.defining_polynomial(), 2 * field.degree() - 1), formula.interpolation)) {}

  [[nodiscard]] Index size() const override { return evaluation_.rows(); }
  [[nodiscard]] const FieldWithMethods& ring(Index /*s*/) const override { return prime_field_; }
  [[nodiscard]] Parts split_right(ConstView b) const override { return split_left(b); }

  [[nodiscard]] Parts split_left(ConstView a) const override {
    Parts parts = undefined(a.rows, a.cols);
    for_each_strip(parts, [&](Index first, Index count, View values) {
      evaluation_.apply(values, planes_of(a.row_range(first, count)));
    });
    return parts;
  }

  void join(View c, const Parts& products, Update update) const override {
    for_each_strip(products, [&](Index first, Index count, View values) {
      const Matrix planes = Matrix::undefined(prime_field_, field_.degree(), values.cols);
      interpolation_.apply(planes, values);
      join_planes(c.row_range(first, count), planes, update);
    });
  }

  // Estimates the cycles to split or to join a matrix of that size.
  [[nodiscard]] double cycles(Index rows, Index cols) const {
    if (rows == 0) return 0;
    return plane_cycles(field_, rows, cols) +
           prime_field_.product_cycles(size(), field_.degree(), plane_length(prime_field_, rows, cols));
  }

 private:
  // Calls visit(first, count, values) for strips of rows that stay in the cache. Row s of `values` is those rows of
  // part s.
  template <class Visit>
  void for_each_strip(const Parts& parts, const Visit& visit) const {
    const Index row_bytes = std::max<Index>(1, prime_field_.row_bytes(parts.cols));
    const Index height =
        ceil_div(std::max(dense_cutoffs.least_strip_bytes, dense_cutoffs.strip_bytes / size()), row_bytes);
    parallel_each(ceil_div(parts.rows, height), cycles(std::min(height, parts.rows), parts.cols), [&](Index strip) {
      const Index first = strip * height;
      const Index count = std::min(height, parts.rows - first);
      visit(first, count,
            View{&prime_field_, part(parts, 0).row(first).data, size(), plane_length(prime_field_, count, parts.cols),
                 parts.step});
    });
  }

  const Field& field_;
  const FieldWithMethods& prime_field_;
  PlaneMap evaluation_;
  PlaneMap interpolation_;  // it also reduces modulo the defining polynomial
};

class EvaluationProduct final : public SplitProduct {
 public:
  explicit EvaluationProduct(const Field& field)
      : SplitProduct(prime_field_of(field)), evaluation_(field, product_formula(field.prime_field(), field.degree())) {}
  [[nodiscard]] std::string name() const override { return "evaluation"; }

 private:
  [[nodiscard]] const Splitting& splitting_for(Index /*depth*/) const override { return evaluation_; }
  [[nodiscard]] Index count_for(Index /*depth*/) const override { return evaluation_.size(); }
  [[nodiscard]] double conversion_cycles(ProductShape shape, Index right_rows) const override {
    return evaluation_.cycles(shape.m, shape.k) + evaluation_.cycles(right_rows + shape.m, shape.n);
  }

  Evaluation evaluation_;
};

}  // namespace

std::unique_ptr<ProductMethod> evaluation_product(const Field& field) {
  const Index length = 2 * field.degree();
  if (field.prime_field().product_cycles(length, length, length) > dense_cutoffs.formula_cycles) return nullptr;
  return std::make_unique<EvaluationProduct>(field);
}

}  // namespace sage_krylov
