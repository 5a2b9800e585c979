// A method is one way to multiply matrices over one field. All methods give the same result, and each estimates its own
// time. A field that has several of them uses the one that is fastest for the shape at hand.
#pragma once

#include <string>

#include "dense/matrix.hpp"

namespace sage_krylov {

// The product of an m x k matrix and a k x n matrix.
struct ProductShape {
  Index m, k, n;
};

class ProductMethod {
 public:
  ProductMethod() = default;
  ProductMethod(const ProductMethod&) = delete;
  ProductMethod& operator=(const ProductMethod&) = delete;
  virtual ~ProductMethod() = default;

  [[nodiscard]] virtual std::string name() const = 0;

  // The shapes must agree, and no dimension may be 0.
  virtual void multiply(View c, ConstView a, ConstView b, Update update) const = 0;
  // The result does not refer to b. The default keeps a copy.
  [[nodiscard]] virtual std::unique_ptr<Multiplier> prepare(ConstView b) const;

  // Estimates, in processor cycles, of `prepare`, of one product with its result, and of `multiply`.
  [[nodiscard]] virtual double preparing_cycles(ProductShape /*shape*/) const { return 0; }
  [[nodiscard]] virtual double prepared_cycles(ProductShape shape) const = 0;
  [[nodiscard]] virtual double cycles(ProductShape shape) const {
    return preparing_cycles(shape) + prepared_cycles(shape);
  }

  // The bytes that `prepare` makes of a k x n factor, or 0 if it does not pack it.
  [[nodiscard]] virtual double packed_bytes(Index /*k*/, Index /*n*/) const { return 0; }

  // The method is fastest if the columns of the right factor are a multiple of this number.
  [[nodiscard]] virtual Index col_step() const { return 1; }
};

// The Multiplier that calls a method on a factor as it is.
class UnpreparedFactor : public Multiplier {
 public:
  UnpreparedFactor(const ProductMethod& method, ConstView b) : method_(method), b_(b) {}
  void multiply(View c, ConstView a, Update update) const override {
    method_.multiply(c, a, b_.block(0, 0, a.cols, c.cols), update);
  }

 private:
  const ProductMethod& method_;
  ConstView b_;
};

// An arithmetic that chooses among several methods.
class FieldWithMethods : public Field {
 public:
  void multiply(View c, ConstView a, ConstView b, Update update) const final;
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const final;
  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const final;
  [[nodiscard]] double prepared_cycles(Index m, Index k, Index n) const final;
  [[nodiscard]] double prepared_bytes(Index k, Index n) const final;

  [[nodiscard]] const std::vector<std::unique_ptr<ProductMethod>>& methods() const { return methods_; }
  // The best method for one product, and the best one for a k x n right factor that will be used many times.
  [[nodiscard]] const ProductMethod& method_for(ProductShape shape) const;
  [[nodiscard]] const ProductMethod& method_for_factor(Index k, Index n) const;

 protected:
  using Field::Field;
  // The first method must need no set-up, since the smallest products use it without looking at the others.
  // A null pointer is ignored.
  void offer(std::unique_ptr<ProductMethod> method) {
    if (method != nullptr) methods_.push_back(std::move(method));
  }

 private:
  template <class Estimate>
  const ProductMethod& cheapest(const Estimate& estimate) const;

  std::vector<std::unique_ptr<ProductMethod>> methods_;
};

// Replaces c by a, adds a to it, or subtracts a from it.
void update_with(View c, ConstView a, Update update);

}  // namespace sage_krylov
