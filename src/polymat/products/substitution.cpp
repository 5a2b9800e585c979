#include <algorithm>

#include "dense/entries.hpp"
#include "dense/fields/moduli.hpp"
#include "dense/product.hpp"
#include "dense/storage/planes.hpp"
#include "polymat/product_slice.hpp"

namespace sage_krylov {
namespace {

Indices multiples(IndexSpan values, Index factor) {
  Indices result(values.begin(), values.end());
  for (Index& value : result) value *= factor;
  return result;
}

PolyMatrix over_prime_field(const PolyMatrix& a, Index places) {
  PolyMatrix result(a.field().prime_field(), multiples(a.lengths(), places), a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    const Matrix planes = planes_of(a.row(i));
    for (Index u = 0; u < planes.rows; ++u)
      copy(result.row(i).every(u, places, a.lengths()[i]), stacked_planes(planes, u, 1, a.cols()));
  }
  result.trim();
  return result;
}

}  // namespace

PolyMatrix slice_by_substitution(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  const Field& field = a.field();
  const Index k = field.degree();
  const Index places = 2 * k - 1;
  const PolyMatrix c =
      product_slice(over_prime_field(a, places), over_prime_field(b, places), low * places, multiples(high, places));
  Indices lengths = c.lengths();
  for (Index& length : lengths) length = ceil_div(length, places);
  PolyMatrix result(field, lengths, c.cols());
  const Matrix reduction = reduction_matrix(field.defining_polynomial(), places);
  for (Index i = 0; i < c.rows(); ++i) {
    const Matrix planes(c.field(), places, plane_length(c.field(), lengths[i], c.cols()));
    for (Index u = 0; u < std::min(places, c.lengths()[i]); ++u) {
      const Index terms = ceil_div(c.lengths()[i] - u, places);
      copy(stacked_planes(planes, u, 1, c.cols()).row_range(0, terms), c.row(i).every(u, places, terms));
    }
    multiply(planes.row_range(0, k), reduction.cols_from(k), planes.rows_from(k), Update::add);
    join_planes(result.row(i), planes.row_range(0, k), Update::assign);
  }
  result.trim();
  return result;
}

}  // namespace sage_krylov
