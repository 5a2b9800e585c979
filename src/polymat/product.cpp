#include <algorithm>

#include "dense/product.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_by_fourier.hpp"
#include "polymat/product_slice.hpp"

namespace sage_krylov {
namespace {

using Shape = SliceShape;

struct Route {
  double cycles;
  PolyMatrix (*multiply)(const PolyMatrix&, const PolyMatrix&, Index low, IndexSpan high, Index parameter);
  Index parameter;
};

// Makes a route of a method that can only compute whole products.
template <auto method>
PolyMatrix whole(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index parameter) {
  PolyMatrix c = method(a, b, parameter);
  if (low > 0 || !std::ranges::equal(c.lengths(), high, std::less_equal())) return slice(c, low, high);
  return c;
}

PolyMatrix by_library(const PolyMatrix& a, const PolyMatrix& b, Index /*unused*/) { return product_by_library(a, b); }

// Estimates the time to move or add `count` vectors of `cols` entries.
double pass_cycles(const Shape& s, Index count, Index cols) {
  return static_cast<double>(count) *
         (costs::moved_vector + costs::moved_byte * s.field.matrix_bytes(1, static_cast<double>(cols)));
}

double convolution_cycles(const Shape& s, Index piece) {
  const Index rows = s.m * (s.a_length + piece - 1);
  const Index pieces = ceil_div(s.b_length, piece);
  const Index inner = piece * s.field.padded_cols(s.k);
  return s.field.product_cycles(rows, inner, pieces * s.n) + pass_cycles(s, rows * pieces + s.k * s.b_length, s.n);
}

// The pieces of the two factors and of the result have those lengths, and each point takes an m x k by k x n product.
double point_cycles(const Shape& s, Index points) {
  return static_cast<double>(points) * (s.field.product_cycles(s.m, s.k, s.n) + costs::evaluation_point) +
         s.field.product_cycles(points, s.a_length, s.m * s.k) + s.field.product_cycles(points, s.b_length, s.k * s.n) +
         s.field.product_cycles(s.c_length, points, s.m * s.n) +
         s.field.product_cycles(points, points, costs::vandermonde_inverse * points) +
         pass_cycles(s, s.c_length * s.m + s.k * s.b_length, s.n) + pass_cycles(s, s.m * s.a_length, s.k);
}

double evaluation_cycles(const Shape& s, Index piece) {
  const Index a_piece = std::min(piece, s.a_length);
  const Index b_piece = std::min(piece, s.b_length);
  const Index points = a_piece + b_piece - 1;
  const Index terms = piece >= std::max(s.a_length, s.b_length) ? std::min(points, s.c_length) : points;
  return point_cycles(
      {s.field, s.m * ceil_div(s.a_length, piece), s.k, s.n * ceil_div(s.b_length, piece), a_piece, b_piece, terms},
      points);
}

double window_cycles(const Shape& s, Index piece) {
  const Index c_piece = std::min(piece, s.c_length);
  const Index b_piece = std::min(piece, s.b_length);
  const Index points = c_piece + b_piece - 1;
  return point_cycles(
      {s.field, s.m * ceil_div(s.c_length, piece), s.k * ceil_div(s.b_length, piece), s.n, points, b_piece, c_piece},
      points);
}

double library_cycles(const Shape& s) {
  const auto length = static_cast<double>(s.a_length + s.b_length);
  const double per_term = polynomial_library(s.field).term_cycles(s.field, std::min(s.a_length, s.b_length));
  return static_cast<double>(s.m * s.k * s.n) * (costs::library_call + length * per_term) +
         costs::library_conversion * length * static_cast<double>(s.m * s.k + s.k * s.n + s.m * s.n);
}

Route best_route(const Shape& s);

// The estimate for a whole product of matrices of the same size, with rows of that length.
double shorter_cycles(const Shape& s, Index length) {
  return best_route({s.field, s.m, s.k, s.n, length, length, 2 * length - 1}).cycles;
}

double karatsuba_cycles(const Shape& s, Index half) {
  return 3 * shorter_cycles(s, half) + pass_cycles(s, costs::karatsuba_left_moves * s.m * half, s.k) +
         pass_cycles(s, costs::karatsuba_right_moves * s.k * half, s.n) +
         pass_cycles(s, costs::karatsuba_result_moves * s.m * half, s.n);
}

double fourier_cycles(const Shape& s, const FourierSizes& sizes, Index levels) {
  const Index moves = (levels * sizes.radix + costs::fourier_moves) * sizes.degree;
  const double passes =
      pass_cycles(s, moves, s.m * s.k) + pass_cycles(s, moves, s.k * s.n) + pass_cycles(s, moves, s.m * s.n);
  return static_cast<double>(sizes.points) *
         (shorter_cycles(s, sizes.degree) + passes + pass_cycles(s, (3 * s.m + s.k) * sizes.degree, s.n));
}

Route best_route(const Shape& s) {
  Route best{convolution_cycles(s, 1), whole<product_by_convolution>, 1};
  const auto consider = [&](const Route& route) {
    if (route.cycles < best.cycles) best = route;
  };
  const auto can_evaluate = [&](Index piece) {
    return piece > 1 && piece <= polymat_cutoffs.evaluation_length && s.field.has_elements(2 * piece - 1);
  };
  const Index longer = std::max(s.a_length, s.b_length);
  const Index shorter = std::min(s.a_length, s.b_length);
  for (Index cuts = 1; cuts < longer; cuts *= 2) {
    if (const Index piece = ceil_div(s.b_length, cuts); piece > 1) {
      consider({convolution_cycles(s, piece), whole<product_by_convolution>, piece});
      if (can_evaluate(piece)) consider({window_cycles(s, piece), slice_by_windows, piece});
    }
    if (const Index piece = ceil_div(longer, cuts); can_evaluate(piece))
      consider({evaluation_cycles(s, piece), slice_by_evaluation, piece});
  }
  // The libraries cannot be interrupted, so they get no product that would take them long.
  if (const double cycles = library_cycles(s); cycles < polymat_cutoffs.library_cycles)
    consider({cycles, whole<by_library>, 0});
  if (best.cycles <= polymat_cutoffs.karatsuba_cycles) return best;
  if (const Index half = ceil_div(longer, 2); shorter > half)
    consider({karatsuba_cycles(s, half), whole<product_by_karatsuba>, half});
  // With more levels than these, the pieces would leave most of an element empty.
  for (Index levels = 2; shorter >= polymat_cutoffs.fourier_length; ++levels) {
    const FourierSizes sizes(s.field, longer + shorter, levels);
    if (sizes.degree > 4 * sizes.piece) break;
    if (2 * sizes.degree <= longer) consider({fourier_cycles(s, sizes, levels), whole<product_by_fourier>, levels});
  }
  return best;
}

// Multiplies the rows of b that are longer than `threshold` apart from the others.
PolyMatrix slice_by_row_classes(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index threshold) {
  Indices short_rows;
  Indices long_rows;
  for (Index i = 0; i < b.rows(); ++i) (b.lengths()[i] > threshold ? long_rows : short_rows).push_back(i);
  return combined(product_slice(select_cols(a, short_rows), select_rows(b, short_rows), low, high), Update::add,
                  product_slice(select_cols(a, long_rows), select_rows(b, long_rows), low, high));
}

// Both factors are not zero, and have no terms that the slice does not need.
PolyMatrix slice_by_best_route(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high) {
  if (polymat_cutoffs.row_imbalance * (sum(b.lengths()) + b.rows()) < b.length() * b.rows())
    return slice_by_row_classes(a, b, low, high, b.length() / 2);
  // The estimates assume rows of one length, so a long row of a is counted as several rows of the typical length.
  const Index total = sum(a.lengths());
  const Index nonzero_rows = a.rows() - std::ranges::count(a.lengths(), 0);
  const Index typical = std::min(a.length(), ceil_div(3 * total, 2 * nonzero_rows));
  const Index terms = std::min(largest(high) - low, typical + b.length() - 1);
  const Route route =
      best_route({a.field(), std::max(nonzero_rows, total / typical), a.cols(), b.cols(), typical, b.length(), terms});
  return route.multiply(a, b, low, high, route.parameter);
}

}  // namespace

double slice_cycles(const SliceShape& shape) { return best_route(shape).cycles; }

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
