#include "dense/elimination/triangular.hpp"

#include "dense/cutoffs.hpp"
#include "dense/elimination/steps.hpp"
#include "dense/product.hpp"

namespace sage_krylov {
namespace {

// x = T^-1 x by row operations.
void substitute(View x, ConstView lu, Triangle triangle) {
  const Field& field = *lu.field;
  const Index n = lu.rows;
  if (triangle == Triangle::unit_upper) {
    for (Index i = n - 1; i > 0; --i) field.subtract_outer(x.row_range(0, i), lu.block(0, i, i, 1), x.row(i));
    return;
  }
  const Matrix inverse = Matrix::undefined(field, 1, 1);
  for (Index i = 0; i < n; ++i) {
    copy(inverse, lu.at(i, i));
    field.invert(inverse);
    field.scale(x.row(i), inverse);
    field.subtract_outer(x.rows_from(i + 1), lu.block(i + 1, i, n - i - 1, 1), x.row(i));
  }
}

void divide_by_small(View x, ConstView lu, Triangle triangle, Side side) {
  if (side == Side::left && x.cols <= lu.rows) return substitute(x, lu, triangle);
  const Matrix inverse = Matrix::identity(*lu.field, lu.rows);
  substitute(inverse, lu, triangle);
  copy(x, side == Side::left ? product(inverse, x) : product(x, inverse));
}

}  // namespace

void divide(View x, ConstView lu, Triangle triangle, Side side) {
  const Index n = lu.rows;
  if (x.empty()) return;
  const Index base = lu.field->tuning().triangular_size;
  if (n <= base) return divide_by_small(x, lu, triangle, side);

  // The half that does not depend on the other comes first.
  const Index half = round_up(ceil_div(n, 2), base);
  const bool top_first = (triangle == Triangle::lower) == (side == Side::left);
  const Index first = top_first ? 0 : half;
  const Index first_size = top_first ? half : n - half;
  const Index second = top_first ? half : 0;
  const Index second_size = n - first_size;
  const View solved = side == Side::left ? x.row_range(first, first_size) : x.col_range(first, first_size);
  const View rest = side == Side::left ? x.row_range(second, second_size) : x.col_range(second, second_size);

  divide(solved, lu.block(first, first, first_size, first_size), triangle, side);
  if (side == Side::left) {
    subtract_product(rest, lu.block(second, first, second_size, first_size), solved);
  } else {
    subtract_product(rest, solved, lu.block(first, second, first_size, second_size));
  }
  divide(rest, lu.block(second, second, second_size, second_size), triangle, side);
}

}  // namespace sage_krylov
