#include "polymat/product.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "polymat/adapters/library.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

// The shape of a product of an m x k by a k x n matrix, with the typical number of coefficients in a row of each.
struct Shape {
  const Field& field;
  Index m, k, n, a_length, b_length;
};

struct Route {
  double cycles;
  PolyMatrix (*multiply)(const PolyMatrix&, const PolyMatrix&, Index);
  Index parameter;
};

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

double evaluation_cycles(const Shape& s, Index piece) {
  const Index points = std::min(piece, s.a_length) + std::min(piece, s.b_length) - 1;
  const Index m = s.m * ceil_div(s.a_length, piece);
  const Index n = s.n * ceil_div(s.b_length, piece);
  return static_cast<double>(points) * (s.field.product_cycles(m, s.k, n) + costs::evaluation_point) +
         s.field.product_cycles(points, piece, s.k * (m + n)) +
         s.field.product_cycles(points, points, m * n + costs::vandermonde_inverse * points) +
         pass_cycles(s, points * m * n / s.n + s.k * s.b_length, s.n) + pass_cycles(s, s.m * s.a_length, s.k);
}

double library_cycles(const Shape& s) {
  const auto length = static_cast<double>(s.a_length + s.b_length);
  const double per_term = polynomial_library(s.field).term_cycles(s.field, std::min(s.a_length, s.b_length));
  return static_cast<double>(s.m * s.k * s.n) * (costs::library_call + length * per_term) +
         costs::library_conversion * length * static_cast<double>(s.m * s.k + s.k * s.n + s.m * s.n);
}

Route best_route(const Shape& s) {
  Route best{convolution_cycles(s, 1), product_by_convolution, 1};
  const auto consider = [&](const Route& route) {
    if (route.cycles < best.cycles) best = route;
  };
  const Index longer = std::max(s.a_length, s.b_length);
  for (Index cuts = 1; cuts < longer; cuts *= 2) {
    if (cuts < s.b_length) {
      const Index piece = ceil_div(s.b_length, cuts);
      consider({convolution_cycles(s, piece), product_by_convolution, piece});
    }
    const Index piece = ceil_div(longer, cuts);
    if (piece <= cutoffs.evaluation_length && s.field.has_elements(2 * piece - 1)) {
      consider({evaluation_cycles(s, piece), product_by_evaluation, piece});
    }
  }
  // The libraries cannot be interrupted, so they get no product that would take them long.
  if (const double cycles = library_cycles(s); cycles < cutoffs.library_cycles) {
    consider({cycles, [](const PolyMatrix& a, const PolyMatrix& b, Index) { return product_by_library(a, b); }, 0});
  }
  const Index half = ceil_div(longer, 2);
  if (std::min(s.a_length, s.b_length) > half && best.cycles > cutoffs.karatsuba_cycles) {
    const double passes = pass_cycles(s, costs::karatsuba_left_moves * s.m * half, s.k) +
                          pass_cycles(s, costs::karatsuba_right_moves * s.k * half, s.n) +
                          pass_cycles(s, costs::karatsuba_result_moves * s.m * half, s.n);
    consider({3 * best_route({s.field, s.m, s.k, s.n, half, half}).cycles + passes, product_by_karatsuba, half});
  }
  return best;
}

// Multiplies the rows of b that are longer than `threshold` apart from the others.
PolyMatrix product_by_row_classes(const PolyMatrix& a, const PolyMatrix& b, Index threshold) {
  Indices short_rows;
  Indices long_rows;
  for (Index i = 0; i < b.rows(); ++i) (b.lengths()[i] > threshold ? long_rows : short_rows).push_back(i);
  return combined(product(select_cols(a, short_rows), select_rows(b, short_rows)), Update::add,
                  product(select_cols(a, long_rows), select_rows(b, long_rows)));
}

}  // namespace

PolyMatrix product(const PolyMatrix& a, const PolyMatrix& b) {
  if (a.cols() != b.rows()) {
    throw std::invalid_argument("the inner dimensions of the product disagree: " + std::to_string(a.cols()) + " and " +
                                std::to_string(b.rows()));
  }
  const Index b_length = b.length();
  if (a.length() == 0 || b_length == 0) return {a.field(), Indices(a.rows(), 0), b.cols()};
  if (cutoffs.row_imbalance * (sum(b.lengths()) + b.rows()) < b_length * b.rows()) {
    return product_by_row_classes(a, b, b_length / 2);
  }

  // The estimates assume rows of one length, so a long row of a is counted as several rows of the typical length.
  const Index total = sum(a.lengths());
  const Index nonzero_rows = a.rows() - std::ranges::count(a.lengths(), 0);
  const Index typical = std::min(a.length(), ceil_div(3 * total, 2 * nonzero_rows));
  const Route route =
      best_route({a.field(), std::max(nonzero_rows, total / typical), a.cols(), b.cols(), typical, b_length});
  return route.multiply(a, b, route.parameter);
}

PolyMatrix product_by_library(const PolyMatrix& a, const PolyMatrix& b) {
  const Index coefficients = (a.length() + b.length()) * (a.rows() + b.rows()) * (a.cols() + b.cols());
  require_polynomial_memory(a.field(), static_cast<double>(coefficients));
  return polynomial_library(a.field()).matrix_product(a, b);
}

PolyMatrix room_for_product(const PolyMatrix& a, const PolyMatrix& b) {
  Indices lengths = a.lengths();
  const Index degree = b.length() - 1;
  for (Index& length : lengths) length += length > 0 ? degree : 0;
  return {a.field(), lengths, b.cols()};
}

void add_terms(PolyMatrix& c, Index i, Index shift, ConstView terms) {
  const Index count = std::min(terms.rows, c.lengths()[i] - shift);
  if (count > 0) add(c.row(i).row_range(shift, count), terms.row_range(0, count));
}

}  // namespace sage_krylov
