// The frame of the products that split both factors into several parts, which are matrices of the same size over
// smaller rings. Each part of the left factor is multiplied by the matching part of the right one, and the products are
// joined.
#pragma once

#include "dense/products/method.hpp"

namespace sage_krylov {

// The parts of one matrix.
struct Parts {
  Index rows = 0;
  Index cols = 0;
  Index step = 0;  // the bytes from one part to the next
  Buffer buffer;
};

class Splitting {
 public:
  Splitting() = default;
  Splitting(const Splitting&) = delete;
  Splitting& operator=(const Splitting&) = delete;
  virtual ~Splitting() = default;

  // The number of parts, and the ring of each. The entries of all those rings have the same size.
  [[nodiscard]] virtual Index size() const = 0;
  [[nodiscard]] virtual const FieldWithMethods& ring(Index s) const = 0;
  [[nodiscard]] virtual Parts split_left(ConstView a) const = 0;
  [[nodiscard]] virtual Parts split_right(ConstView b) const = 0;
  // Updates c with the product whose parts these are.
  virtual void join(View c, const Parts& products, Update update) const = 0;

  [[nodiscard]] Parts undefined(Index rows, Index cols) const;
  [[nodiscard]] View part(const Parts& parts, Index s) const;
};

class SplitProduct : public ProductMethod {
 public:
  void multiply(View c, ConstView a, ConstView b, Update update) const final;
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const final;
  [[nodiscard]] double preparing_cycles(ProductShape shape) const final;
  [[nodiscard]] double prepared_cycles(ProductShape shape) const final;
  [[nodiscard]] double cycles(ProductShape shape) const final;
  [[nodiscard]] double packed_bytes(Index k, Index n) const final;

 protected:
  // The estimates treat each part as a matrix over `sample`.
  explicit SplitProduct(const FieldWithMethods& sample) : sample_(sample) {}

  // The splitting for a product with that inner dimension, and its number of parts.
  [[nodiscard]] virtual const Splitting& splitting_for(Index depth) const = 0;
  [[nodiscard]] virtual Index count_for(Index depth) const = 0;
  // Estimates the cycles to split the left factor and `right_rows` rows of the right one, and to join the result.
  [[nodiscard]] virtual double conversion_cycles(ProductShape shape, Index right_rows) const = 0;

 private:
  [[nodiscard]] Index packed_rows() const;
  [[nodiscard]] Index tall_rows(ProductShape shape) const;
  [[nodiscard]] bool is_packed(ProductShape shape) const;
  [[nodiscard]] double total_cycles(ProductShape shape, Index right_rows, double each) const;

  const FieldWithMethods& sample_;
};

}  // namespace sage_krylov
