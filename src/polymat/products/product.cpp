#include <algorithm>

#include "dense/product.hpp"
#include "dense/products/zero_blocks.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/products/route.hpp"

namespace sage_krylov {
namespace {

// Multiplies the rows of b that are longer than `threshold` apart from the others.
PolyMatrix slice_by_row_classes(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index threshold) {
  const Indices long_rows = positions_above(b.lengths(), threshold);
  const Indices short_rows = other_positions(long_rows, b.rows());
  return combined(product_slice(select_cols(a, short_rows), select_rows(b, short_rows), low, high), Update::add,
                  product_slice(select_cols(a, long_rows), select_rows(b, long_rows), low, high));
}

// Both factors are not zero, and have no terms that the slice does not need.
PolyMatrix slice_by_best_route(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  if (polymat_cutoffs.row_imbalance * (sum(b.lengths()) + b.rows()) < b.length() * b.rows())
    return slice_by_row_classes(a, b, low, high, b.length() / 2);
  // For a pencil such as xI - A, one dense product does nearly all the work.
  if (b.length() == 2 && std::min({a.rows(), b.rows(), b.cols()}) >= polymat_cutoffs.pencil_size &&
      needed_share(b.coefficient(1)) < 0.25)
    return slice(product_by_convolution(a, b, 1), low, high);
  // The estimates assume rows of one length, so a long row of a is counted as several rows of the typical length.
  const Index total = sum(a.lengths());
  const Index nonzero_rows = a.rows() - std::ranges::count(a.lengths(), 0);
  const Index typical = std::min(a.length(), ceil_div(3 * total, 2 * nonzero_rows));
  const Index terms = std::min(largest(high) - low, typical + b.length() - 1);
  const Route route = best_route(
      {a.field(), std::max(nonzero_rows, total / typical), a.cols(), b.cols(), typical, b.length(), terms, low},
      a.length());
  return route.multiply(a, b, low, high, route.parameter);
}

}  // namespace

double slice_cycles(const SliceShape& shape) { return best_route(shape, shape.a_length).cycles; }

PolyMatrix product_slice(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  if (a.cols() != b.rows()) {
    throw std::invalid_argument("the inner dimensions of the product disagree: " + std::to_string(a.cols()) + " and " +
                                std::to_string(b.rows()));
  }
  Indices ends = product_lengths(a, b);
  for (Index i = 0; i < a.rows(); ++i) ends[i] = std::clamp<Index>(high[i], 0, ends[i]);
  const Index end = largest(ends);
  if (end <= low || b.length() == 0) return {a.field(), Indices(a.rows(), 0), b.cols()};
  // A factor loses the terms that lie above the slice, and those that are too low to reach it.
  const auto lowered = [&](Index amount) {
    Indices result = ends;
    for (Index& degree : result) degree -= amount;
    return result;
  };
  const Index a_skipped = std::max<Index>(0, low - b.length() + 1);
  if (a_skipped > 0 || !std::ranges::equal(a.lengths(), ends, std::less_equal()))
    return product_slice(slice(a, a_skipped, ends), b, low - a_skipped, lowered(a_skipped));
  const Index b_skipped = std::max<Index>(0, low - a.length() + 1);
  if (b_skipped > 0 || b.length() > end)
    return product_slice(a, slice(b, b_skipped, end), low - b_skipped, lowered(b_skipped));
  return slice_by_best_route(a, b, low, ends);
}

PolyMatrix product_slice(const PolyMatrix& a, const PolyMatrix& b, Index low, Index high) {
  return product_slice(a, b, low, Indices(a.rows(), high));
}

PolyMatrix product(const PolyMatrix& a, const PolyMatrix& b) { return product_slice(a, b, 0, a.length() + b.length()); }

PolyMatrix product_by_library(const PolyMatrix& a, const PolyMatrix& b) {
  const Index coefficients = (a.length() + b.length()) * (a.rows() + b.rows()) * (a.cols() + b.cols());
  require_polynomial_memory(a.field(), static_cast<double>(coefficients));
  return polynomial_library(a.field()).matrix_product(a, b);
}

Indices product_lengths(const PolyMatrix& a, const PolyMatrix& b) {
  Indices lengths = a.lengths();
  const Index degree = b.length() - 1;
  for (Index& length : lengths) length += length > 0 ? degree : 0;
  return lengths;
}

PolyMatrix room_for_product(const PolyMatrix& a, const PolyMatrix& b) {
  return {a.field(), product_lengths(a, b), b.cols()};
}

void add_terms(PolyMatrix& c, Index i, Index shift, ConstView terms) {
  const Index count = std::min(terms.rows, c.lengths()[i] - shift);
  if (count > 0) add(c.row(i).row_range(shift, count), terms.row_range(0, count));
}

}  // namespace sage_krylov
