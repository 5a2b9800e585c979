#include "dense/products/method.hpp"

#include <algorithm>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/product.hpp"

namespace sage_krylov {
namespace {

class CopiedFactor final : public UnpreparedFactor {
 public:
  CopiedFactor(const ProductMethod& method, Matrix b) : UnpreparedFactor(method, b), copy_(std::move(b)) {}

 private:
  Matrix copy_;
};

}  // namespace

std::unique_ptr<Multiplier> ProductMethod::prepare(ConstView b) const {
  return std::make_unique<CopiedFactor>(*this, Matrix(b));
}

template <class Estimate>
const ProductMethod& FieldWithMethods::cheapest(const Estimate& estimate) const {
  const ProductMethod* best = methods_.front().get();
  double least = dense_cutoffs.first_method_weight * estimate(*best);
  if (least < dense_cutoffs.least_compared) return *best;
  for (const auto& method : std::span(methods_).subspan(1)) {
    if (const double cycles = estimate(*method); cycles < least) {
      best = method.get();
      least = cycles;
    }
  }
  return *best;
}

const ProductMethod& FieldWithMethods::method_for(ProductShape shape) const {
  return cheapest([&](const ProductMethod& method) { return method.cycles(shape); });
}

// Such a factor is expected to meet about as many rows as it has columns, in blocks.
const ProductMethod& FieldWithMethods::method_for_factor(Index k, Index n) const {
  const ProductShape block{std::clamp<Index>(n / dense_cutoffs.prepared_uses, 1, dense_cutoffs.prepared_rows), k, n};
  const auto uses = static_cast<double>(std::max(dense_cutoffs.prepared_uses, n / block.m));
  return cheapest([&](const ProductMethod& method) {
    return method.preparing_cycles(block) + uses * method.prepared_cycles(block);
  });
}

void FieldWithMethods::multiply(View c, ConstView a, ConstView b, Update update) const {
  method_for({c.rows, a.cols, c.cols}).multiply(c, a, b, update);
}

std::unique_ptr<Multiplier> FieldWithMethods::prepare(ConstView b) const {
  return (b.empty() ? *methods_.front() : method_for_factor(b.rows, b.cols)).prepare(b);
}

double FieldWithMethods::product_cycles(Index m, Index k, Index n) const {
  return method_for({m, k, n}).cycles({m, k, n});
}

double FieldWithMethods::prepared_cycles(Index m, Index k, Index n) const {
  return method_for_factor(k, n).prepared_cycles({m, k, n});
}

double FieldWithMethods::prepared_bytes(Index k, Index n) const {
  const double packed = method_for_factor(k, n).packed_bytes(k, n);
  return packed > 0 ? packed : Field::prepared_bytes(k, n);
}

void update_with(View c, ConstView a, Update update) {
  (update == Update::assign ? copy : update == Update::add ? add : subtract)(c, a);
}

}  // namespace sage_krylov
