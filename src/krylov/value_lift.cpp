// Read the coordinates of a vector as b polynomials s(x) of degree below d, one for each chain. They are determined by
// their values at d points a[k], so the vector is the sum of s(a[k]) L[k] for certain b x n matrices L[k].
//
// Let row j of the b x b matrix T(x) be tail j, less x^(length of chain j) in column j. A step turns s into x s + y T,
// where y is the dropped coordinates. So the series of the iterates in z is
//   the sum over k of (s(a[k]) + z y(z) T(a[k])) L[k] / (1 - a[k] z),
// where y(z) is the series of the dropped coordinates. With f as the product of all the 1 - a[k] z, that is h N. The
// row h is the series (z y, 1) / f, and N is a matrix of polynomials of degree below d. The values of its reversal at
// the a[k] are multiples of T(a[k]) L[k] and of s(a[k]) L[k], so its coefficients are never needed.
//
// The product h N is computed in pieces of a few terms, by the transposed form of evaluation and interpolation that
// polymat/products/evaluation.cpp explains. Each further chain adds a column to h and a row to N.
#include <algorithm>
#include <cmath>

#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "krylov/chain_lift.hpp"
#include "krylov/cutoffs.hpp"
#include "polymat/products/formulas.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// The number of iterates in a piece. The count of the operations is least near this root, if the pieces
// fill the chains.
Index piece_length(const Field& field, Index b, Index d, Index length) {
  const double best = std::sqrt(static_cast<double>(b * d) / 2);
  Index piece =
      std::max<Index>(2, ceil_div(length, std::max<Index>(1, std::lround(static_cast<double>(length) / best))));
  while (piece > 2 && !field.has_elements(piece + d - 1)) --piece;
  return piece;
}

class ValueLift {
 public:
  ValueLift(const ChainForm& form, const DroppedChains& chains)
      : field_(*form.tails.field),
        lengths_(form.lengths),
        b_(form.tails.rows),
        d_(largest(lengths_)),
        wide_(b_ + chains.firsts.rows),
        piece_(piece_length(field_, b_, d_, largest(chains.lengths))),
        points_(piece_ + d_ - 1) {
    const Matrix powers = vandermonde(field_, points_);
    const Matrix interpolation = inverse(powers.block(0, 0, d_, d_));
    extension_ = product(powers.block(d_, 0, points_ - d_, d_), interpolation);
    lagrange_ = transposed(interpolation);
    for (Index k = 0; k < d_; ++k) {
      const Matrix leading(ConstView(lagrange_.at(k, d_ - 1)));
      field_.invert(leading);
      field_.scale(lagrange_.row(k), leading);
    }
    outputs_ = transposed(powers.col_range(0, piece_));
    evaluate_rows(stacked(form.tails, chains.firsts), powers.block(0, 0, d_, d_ + 1));
    weigh_pieces(chains, transposed(inverse(powers)));
  }

  // The entries of room that `lift` needs for each column.
  [[nodiscard]] Index room() const { return points_ * (wide_ + std::max(b_, std::ssize(pieces_))); }

  // Each column of the result depends only on the same column of K.
  void lift(View result, ConstView k, View room) const {
    const Index count = std::ssize(pieces_);
    const View all{&field_, room.data, this->room(), k.cols, field_.row_bytes(k.cols)};
    const View values = all.row_range(0, points_ * wide_);
    const View work = all.rows_from(values.rows);
    for (Index j = 0, start = 0; j < b_; start += lengths_[j++])
      multiply(work.every(j, b_, d_), lagrange_.col_range(0, lengths_[j]), k.row_range(start, lengths_[j]));
    for (Index i = 0; i < d_; ++i)
      multiply(values.row_range(i * wide_, wide_), rows_.row_range(i * wide_, wide_), work.row_range(i * b_, b_));
    const View by_points{&field_, values.data, points_, wide_ * k.cols, wide_ * values.stride};
    for (Index j = 0; j < by_points.cols; j += 4 * k.cols) {
      const View part = by_points.col_range(j, std::min(4 * k.cols, by_points.cols - j));
      multiply(part.rows_from(d_), extension_, part.row_range(0, d_));
    }
    for (Index i = 0; i < points_; ++i) {
      poll();
      multiply(work.row_range(i * count, count), weights_.row_range(i * count, count),
               values.row_range(i * wide_, wide_));
    }
    for (Index q = 0, start = 0; q < count; start += pieces_[q++])
      multiply(result.row_range(start, pieces_[q]), outputs_.row_range(0, pieces_[q]), work.every(q, count, points_));
  }

 private:
  // The rows are the tails and then the first vectors.
  void evaluate_rows(ConstView rows, ConstView powers) {
    Indices places;
    for (Index j = 0; j < b_; ++j) {
      for (Index t = 0; t < lengths_[j]; ++t) places.push_back(t * b_ + j);
    }
    const Matrix by_degree(field_, wide_, (d_ + 1) * b_);
    scatter_cols(by_degree, rows, places);
    const Matrix one = Matrix::identity(field_, 1);
    rows_ = Matrix::undefined(field_, d_ * wide_, b_);
    parallel_each(wide_, field_.product_cycles(d_, d_, b_), [&](Index i) {
      const View coefficients{&field_, by_degree.row(i).data, d_ + 1, b_, field_.row_bytes(b_)};
      if (i < b_) subtract(coefficients.at(lengths_[i], i), one);
      multiply(rows_.every(i, wide_, d_), powers, coefficients);
    });
  }

  // Returns the matrix that takes d terms of a quotient by f, and the next piece of the dividend, to the next piece of
  // the quotient. The first point is 0, so f has the coefficients of the first row of lagrange_, in reverse.
  [[nodiscard]] Matrix division_map() const {
    const Matrix terms = Matrix::identity(field_, d_ + piece_);
    for (Index t = d_; t < terms.rows; ++t)
      multiply(terms.row(t), lagrange_.block(0, 0, 1, d_ - 1), terms.row_range(t - d_ + 1, d_ - 1), Update::subtract);
    return Matrix(ConstView(terms.rows_from(d_)));
  }

  // `weighing` takes the window of h that a piece needs to its weight at each point.
  void weigh_pieces(const DroppedChains& chains, ConstView weighing) {
    Indices windows;
    for (Index i = 0; i < chains.firsts.rows; ++i) {
      for (Index t = 0; t < chains.lengths[i]; t += piece_) {
        windows.push_back(std::ssize(pieces_) * piece_ + i * d_);
        pieces_.push_back(std::min(piece_, chains.lengths[i] - t));
      }
    }
    // Each series has d zeros in front, and is padded to whole pieces.
    const Index count = std::ssize(pieces_);
    const Matrix series(field_, count * piece_ + chains.firsts.rows * d_, wide_);
    for (Index i = 0, q = 0, start = 0; i < chains.firsts.rows; start += chains.lengths[i++]) {
      const Index length = chains.lengths[i];
      set_entry(series, windows[q] + d_, b_ + i, 1);
      copy(series.block(windows[q] + d_ + 1, 0, length - 1, b_), chains.dropped.row_range(start, length - 1));
      q += ceil_div(length, piece_);
    }
    const Matrix division = division_map();
    for (const Index first : windows)
      copy(series.row_range(first + d_, piece_), product(division, series.row_range(first, d_ + piece_)));
    weights_ = Matrix::undefined(field_, points_ * count, wide_);
    parallel_each(count, field_.product_cycles(points_, points_, wide_), [&](Index q) {
      multiply(weights_.every(q, count, points_), weighing, series.row_range(windows[q] + 1, points_));
    });
  }

  const Field& field_;
  const Indices& lengths_;
  Index b_, d_, wide_, piece_, points_;
  Matrix lagrange_;   // row k holds the monic polynomial whose roots are the first d points but a[k]
  Matrix extension_;  // takes the values of a polynomial at the first d points to those at the others
  Matrix outputs_;    // takes the products at all the points to the iterates of a piece
  Matrix rows_;       // T above the first vectors, at each of the first d points
  Matrix weights_;    // for each point, a row for each piece
  Indices pieces_;    // their lengths
};

}  // namespace

// A strip of columns stays in the cache from its first product to its last.
Matrix lift_by_values(const ChainForm& form, ConstView k, const DroppedChains& chains) {
  const Field& field = *k.field;
  const ValueLift lift(form, chains);
  Matrix result = Matrix::undefined(field, sum(chains.lengths), k.cols);
  const int threads = threads_for(field.product_cycles(lift.room(), form.tails.rows, k.cols));
  const Index strips = round_up(ceil_div(k.cols, krylov_cutoffs.lifted_cols), threads);
  const Index width = std::min(krylov_cutoffs.lifted_cols, round_up(ceil_div(k.cols, strips), 64));
  const Matrix rooms = Matrix::undefined(field, threads, lift.room() * width);
  std::atomic<Index> next = 0;
  parallel_for(threads, threads, [&](Index thread) {
    for (Index j = next.fetch_add(width); j < k.cols; j = next.fetch_add(width)) {
      report_progress(j, k.cols);
      const Index cols = std::min(width, k.cols - j);
      lift.lift(result.col_range(j, cols), k.col_range(j, cols), rooms.row(thread));
    }
  });
  return result;
}

double value_lift_cycles(const LiftShape& shape) {
  const auto& [field, n, b, d, m, length] = shape;
  const Index piece = piece_length(field, b, d, length);
  const Index points = piece + d - 1;
  const Index pieces = m * ceil_div(length, piece);
  const Index width = std::min(n, krylov_cutoffs.lifted_cols);
  const auto times = [&field = shape.field](Index count, Index rows, Index depth, Index cols) {
    return static_cast<double>(count) * field.product_cycles(rows, depth, cols);
  };
  const double strip = times(b, d, d, width) + times(d, b + m, b, width) +
                       times(ceil_div(b + m, 4), piece - 1, d, 4 * width) + times(points, pieces, b + m, width) +
                       times(pieces, piece, points, width);
  return strip * static_cast<double>(n) / static_cast<double>(width) +
         times(2 * pieces + b + m, points, points, b + m) + times(4 * points, points, 1, points);
}

}  // namespace sage_krylov
