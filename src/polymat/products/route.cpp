#include "polymat/products/route.hpp"

#include <algorithm>
#include <bit>

#include "dense/kernels/kernel.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/products/formulas.hpp"
#include "polymat/products/fourier.hpp"
#include "polymat/products/transform.hpp"

namespace sage_krylov {
namespace {

using Shape = SliceShape;

// Makes a route of a method that can only compute whole products.
template <auto method>
PolyMatrix whole(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index parameter) {
  PolyMatrix c = method(a, b, parameter);
  if (low > 0 || !std::ranges::equal(c.lengths(), high, std::less_equal())) return slice(c, low, high);
  return c;
}

PolyMatrix by_library(const PolyMatrix& a, const PolyMatrix& b, Index /*unused*/) { return product_by_library(a, b); }

PolyMatrix by_substitution(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index /*unused*/) {
  return slice_by_substitution(a, b, low, high);
}

// The transform cuts only its left factor into windows. To cut b, it multiplies the transposes.
PolyMatrix by_transposes(const PolyMatrix& a, const PolyMatrix& b, Index low, IndexSpan high, Index size) {
  const PolyMatrix left = transposed(b);
  Indices ends = product_lengths(left, a);
  for (Index& end : ends) end = std::min(end, largest(high));
  PolyMatrix c = transposed(slice_by_transform(left, transposed(a), low, ends, size));
  Indices lengths(high.begin(), high.end());
  for (Index& length : lengths) length -= low;
  return slice(c, 0, lengths);
}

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
  const bool is_kept = !s.field.has_elements(points);
  return static_cast<double>(points) * (s.field.product_cycles(s.m, s.k, s.n) + costs::evaluation_point) +
         s.field.product_cycles(points, s.a_length, s.m * s.k) + s.field.product_cycles(points, s.b_length, s.k * s.n) +
         s.field.product_cycles(s.c_length, points, s.m * s.n) +
         (is_kept ? 0 : s.field.product_cycles(points, points, costs::vandermonde_inverse * points)) +
         pass_cycles(s, s.c_length * s.m + s.k * s.b_length, s.n) + pass_cycles(s, s.m * s.a_length, s.k);
}

double evaluation_cycles(const Shape& s, Index piece) {
  const Index a_piece = std::min(piece, s.a_length);
  const Index b_piece = std::min(piece, s.b_length);
  const Index length = a_piece + b_piece - 1;
  const Index terms = piece >= std::max(s.a_length, s.b_length) ? std::min(length, s.c_length) : length;
  return point_cycles({s.field, s.m * ceil_div(s.a_length, piece), s.field.padded_cols(s.k),
                       s.field.padded_cols(s.n) * ceil_div(s.b_length, piece), a_piece, b_piece, terms},
                      formula_values(s.field, a_piece, b_piece));
}

double window_cycles(const Shape& s, Index piece) {
  const Index c_piece = std::min(piece, s.c_length);
  const Index b_piece = std::min(piece, s.b_length);
  return point_cycles(
      {s.field, s.m * ceil_div(s.c_length, piece), s.field.padded_cols(s.k) * ceil_div(s.b_length, piece),
       s.field.padded_cols(s.n), c_piece + b_piece - 1, b_piece, c_piece},
      formula_values(s.field, c_piece, b_piece));
}

double library_cycles(const Shape& s) {
  const auto length = static_cast<double>(s.a_length + s.b_length);
  const double per_term = polynomial_library(s.field).term_cycles(s.field, std::min(s.a_length, s.b_length));
  return static_cast<double>(s.m * s.k * s.n) * (costs::library_call + length * per_term) +
         costs::library_conversion * length * static_cast<double>(s.m * s.k + s.k * s.n + s.m * s.n);
}

Route cheapest(const Shape& s, Index longest, bool is_nested);

// The estimate for a whole product of matrices of the same size, with rows of that length.
double shorter_cycles(const Shape& s, Index length) {
  return cheapest({s.field, s.m, s.k, s.n, length, length, 2 * length - 1}, length, true).cycles;
}

// These two leave out the shorter products, whose estimates take long and are often not needed.
double karatsuba_moves(const Shape& s, Index half) {
  return pass_cycles(s, costs::karatsuba_left_moves * s.m * half, s.k) +
         pass_cycles(s, costs::karatsuba_right_moves * s.k * half, s.n) +
         pass_cycles(s, costs::karatsuba_result_moves * s.m * half, s.n);
}

double fourier_moves(const Shape& s, const FourierSizes& sizes, Index levels) {
  const Index moves = (levels * sizes.radix + costs::fourier_moves) * sizes.degree;
  const double passes =
      pass_cycles(s, moves, s.m * s.k) + pass_cycles(s, moves, s.k * s.n) + pass_cycles(s, moves, s.m * s.n);
  return static_cast<double>(sizes.points) * (passes + pass_cycles(s, (3 * s.m + s.k) * sizes.degree, s.n));
}

double substitution_cycles(const Shape& s, bool is_nested) {
  const Index places = 2 * s.field.degree() - 1;
  const Shape over{s.field.prime_field(), s.m,           s.k, s.n, places * s.a_length, places * s.b_length,
                   places * s.c_length,   places * s.low};
  return cheapest(over, over.a_length, is_nested).cycles + pass_cycles(over, s.m * over.a_length, s.k) +
         pass_cycles(over, s.k * over.b_length + 2 * s.m * over.c_length, s.n) +
         over.field.product_cycles(s.field.degree(), s.field.degree(), s.m * s.c_length * over.field.padded_cols(s.n));
}

template <class Consider>
void consider_transforms(const Shape& s, Index longest, const Consider& consider) {
  const Index length = s.a_length + s.b_length - 1;
  const Shape flipped{s.field, s.n, s.k, s.m, s.b_length, longest, s.c_length + longest - s.a_length, s.low};
  const double transposing =
      costs::transposed_entry *
      static_cast<double>(s.m * s.k * s.a_length + s.k * s.n * s.b_length + s.m * s.n * s.c_length);
  const auto shorter = static_cast<std::size_t>(std::max(least_points, std::min(s.a_length, s.b_length)));
  for (auto size = static_cast<Index>(std::bit_ceil(shorter)); size < std::max(2 * length, least_points + 1);
       size *= 2) {
    if (size >= s.b_length) consider({transform_cycles(s, size), slice_by_transform, size});
    if (size >= longest) consider({transform_cycles(flipped, size) + transposing, by_transposes, size});
    const Index top = length - size - (s.low + s.c_length > size ? 0 : s.low);
    if (size >= std::max({longest, s.b_length, s.low + 1, 4 * top}) && top > 0)
      consider({windows_cycles(s, size, s.m) + shorter_cycles(s, top), slice_by_wrapping, size});
  }
}

// A nested product is a part of another one. Its estimate does without the method of Schoenhage and Strassen.
Route cheapest(const Shape& s, Index longest, bool is_nested) {
  Route best{convolution_cycles(s, 1), whole<product_by_convolution>, 1};
  const auto consider = [&](const Route& route) {
    if (route.cycles < best.cycles) best = route;
  };
  const auto can_evaluate = [&](Index piece) {
    return piece > 1 && piece <= polymat_cutoffs.evaluation_length && formula_values(s.field, piece, piece) > 0 &&
           static_cast<double>(piece) * costs::evaluation_point < best.cycles;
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
  if (s.field.degree() == 1) {
    consider_transforms(s, longest, consider);
  } else if (shorter > 1) {
    consider({substitution_cycles(s, is_nested), by_substitution, 0});
  }
  // The libraries cannot be interrupted, so they get no product that would take them long.
  if (const double cycles = library_cycles(s); cycles < polymat_cutoffs.library_cycles)
    consider({cycles, whole<by_library>, 0});
  if (best.cycles <= polymat_cutoffs.karatsuba_cycles) return best;
  const Index half = ceil_div(longer, 2);
  if (const double moves = karatsuba_moves(s, half); shorter > half && moves < best.cycles)
    consider({moves + 3 * shorter_cycles(s, half), whole<product_by_karatsuba>, half});
  // With more levels than these, the pieces would leave most of an element empty.
  for (Index levels = 2; !is_nested && shorter >= polymat_cutoffs.fourier_length; ++levels) {
    const FourierSizes sizes(s.field, longer + shorter, levels);
    if (sizes.degree > 4 * sizes.piece) break;
    if (const double moves = fourier_moves(s, sizes, levels); 2 * sizes.degree <= longer && moves < best.cycles)
      consider({moves + static_cast<double>(sizes.points) * shorter_cycles(s, sizes.degree), whole<product_by_fourier>,
                levels});
  }
  return best;
}

}  // namespace

Route best_route(const SliceShape& shape, Index longest) { return cheapest(shape, longest, false); }

}  // namespace sage_krylov
