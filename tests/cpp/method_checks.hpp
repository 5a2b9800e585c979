// Compares each method of the product with the oracle.
#pragma once

#include "dense/entries.hpp"
#include "dense/products/method.hpp"
#include "oracle.hpp"

namespace sage_krylov::testing::inline ORACLE {

inline const std::vector<std::unique_ptr<ProductMethod>>& methods_of(const Field& field) {
  return dynamic_cast<const FieldWithMethods&>(field).methods();
}

inline std::string text_of(ProductShape shape) {
  return std::to_string(shape.m) + " x " + std::to_string(shape.k) + " x " + std::to_string(shape.n);
}

// Tries every method, with and without a prepared factor. The three matrices are windows of larger ones, and the
// prepared factor has more rows and columns than the product uses.
inline void check_methods(const Field& field, Random& random, ProductShape shape, Update update) {
  const auto [m, k, n] = shape;
  use_field(field, text_of(shape));
  const Matrix wide_a = random.matrix(field, m, k + 3);
  const Matrix wide_b = random.matrix(field, k + below(random, 2) * below(random, 2 * k),
                                      n + 5 + below(random, 2) * below(random, 2 * n));
  const Matrix before = random.matrix(field, m, n + 9);
  const ConstView a = wide_a.cols_from(3);
  const ConstView b = wide_b.block(0, 5, k, n);
  const NtlMatrix old = ntl(before.col_range(7, n));
  const NtlMatrix term = ntl(a) * ntl(b);
  const Matrix expected{ConstView(before)};
  copy(expected.col_range(7, n), from_ntl(field, update == Update::assign ? term
                                                 : update == Update::add  ? old + term
                                                                          : old - term));

  for (const auto& method : methods_of(field)) {
    use_field(field, method->name() + ", " + text_of(shape));
    const Matrix c{ConstView(before)};
    method->multiply(c.col_range(7, n), a, b, update);
    CHECK(equal(c, expected));
    // The copy is gone before the product, since a prepared factor must not refer to its source.
    const auto factor = method->prepare(Matrix(ConstView(wide_b.cols_from(5))));
    copy(c, before);
    factor->multiply(c.col_range(7, n), a, update);
    CHECK(equal(c, expected));
  }
}

// Version 14 of the formatter never accepts the closing comment of a nested inline namespace.
// clang-format off
}  // namespace sage_krylov::testing::inline ORACLE
// clang-format on
