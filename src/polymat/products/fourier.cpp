#include "polymat/products/fourier.hpp"

#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "polymat/product.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Returns the sum of `count` ones.
Matrix integer(const Field& field, Index count) {
  const Matrix one = Matrix::identity(field, 1);
  Matrix total(field, 1, 1);
  for (Index i = 0; i < count; ++i) add(total, one);
  return total;
}

// An element is a polynomial matrix modulo 1 + x^q + .., whose row t holds coefficient t of all its entries.
using Elements = std::vector<Matrix>;

// Adds x^shift times `terms` to `element`. A term that lands in the last of the r blocks of q degrees is subtracted
// from each of the other blocks.
void add_shifted(View element, ConstView terms, Index shift, const FourierSizes& sizes) {
  for (Index t = 0, count = 0; t < terms.rows; t += count) {
    const Index degree = (t + shift) % (sizes.radix * sizes.block);
    count = std::min(terms.rows - t, sizes.block - degree % sizes.block);
    if (degree < sizes.degree) {
      add(element.row_range(degree, count), terms.row_range(t, count));
      continue;
    }
    for (Index target = degree % sizes.block; target < sizes.degree; target += sizes.block)
      subtract(element.row_range(target, count), terms.row_range(t, count));
  }
}

// Element k of the result is the sum of x^(root j k) times element j.
Elements transform(Elements elements, Index root, const FourierSizes& sizes) {
  const Index count = std::ssize(elements);
  if (count == 1) return elements;
  std::vector<Elements> parts(sizes.radix);
  for (Index j = 0; j < count; ++j) parts[j % sizes.radix].push_back(std::move(elements[j]));
  for (Elements& part : parts)
    part = transform(std::move(part), root * sizes.radix % (sizes.radix * sizes.block), sizes);
  for (Index i = 0, step = count / sizes.radix; i < step; ++i) {
    poll();
    for (Index k = i; k < count; k += step) {
      elements[k] = Matrix(ConstView(parts[0][i]));
      for (Index j = 1; j < sizes.radix; ++j) add_shifted(elements[k], parts[j][i], root * j * k, sizes);
    }
    for (Elements& part : parts) part[i] = Matrix();
  }
  return elements;
}

Elements transformed_pieces(const PolyMatrix& a, Index root, const FourierSizes& sizes) {
  Elements pieces;
  for (Index start = 0; std::ssize(pieces) < sizes.points; start += sizes.piece) {
    const Matrix& element = pieces.emplace_back(a.field(), sizes.degree, a.rows() * a.cols());
    for (Index i = 0; i < a.rows(); ++i) {
      const Index terms = std::min(sizes.piece, a.lengths()[i] - start);
      if (terms > 0) copy(element.block(0, i * a.cols(), terms, a.cols()), a.row(i).row_range(start, terms));
    }
  }
  return transform(std::move(pieces), root, sizes);
}

PolyMatrix unfolded(ConstView element, Index rows) {
  const Index cols = element.cols / rows;
  PolyMatrix a(*element.field, Indices(rows, element.rows), cols);
  for (Index i = 0; i < rows; ++i) copy(a.row(i), element.col_range(i * cols, cols));
  a.trim();
  return a;
}

}  // namespace

FourierSizes::FourierSizes(const Field& field, Index length, Index levels)
    : radix(is_zero(integer(field, 2)) ? 3 : 2), points(radix) {
  for (Index level = 1; level < levels; ++level) points *= radix;
  piece = ceil_div(length, points);
  block = round_up(ceil_div(2 * piece - 1, radix - 1), points / radix);
  degree = (radix - 1) * block;
}

PolyMatrix product_by_fourier(const PolyMatrix& a, const PolyMatrix& b, Index levels) {
  const Field& field = a.field();
  const FourierSizes sizes(field, a.length() + b.length(), levels);
  const Index order = sizes.radix * sizes.block;
  const Index root = order / sizes.points;
  const Index n = b.cols();
  Elements values = transformed_pieces(a, root, sizes);
  Elements right = transformed_pieces(b, root, sizes);
  for (Index k = 0; k < sizes.points; ++k) {
    const PolyMatrix value = product(unfolded(values[k], a.rows()), unfolded(std::exchange(right[k], {}), b.rows()));
    values[k] = Matrix(field, sizes.degree, a.rows() * n);
    for (Index i = 0; i < a.rows(); ++i) add_shifted(values[k].col_range(i * n, n), value.row(i), 0, sizes);
  }
  values = transform(std::move(values), order - root, sizes);

  const Matrix scalar = integer(field, sizes.points);
  field.invert(scalar);
  PolyMatrix c = room_for_product(a, b);
  for (Index k = 0; k < sizes.points; ++k) {
    field.scale(values[k], scalar);
    for (Index i = 0; i < a.rows(); ++i) add_terms(c, i, k * sizes.piece, values[k].col_range(i * n, n));
  }
  c.trim();
  return c;
}

}  // namespace sage_krylov
