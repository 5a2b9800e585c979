#include "dense/product.hpp"

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

void combine(View c, ConstView a, void (Field::*operation)(View, ConstView) const) {
  if (c.empty()) return;
  const double bytes = c.field->matrix_bytes(static_cast<double>(c.rows), static_cast<double>(c.cols));
  parallel_ranges(c.rows, 1, costs::added_byte * bytes, [&](Index first, Index count) {
    (c.field->*operation)(c.row_range(first, count), a.row_range(first, count));
  });
}

}  // namespace

void multiply(View c, ConstView a, ConstView b, Update update) {
  if (a.cols != b.rows || c.rows != a.rows || c.cols != b.cols) {
    throw std::invalid_argument("cannot multiply matrices of the sizes " + std::to_string(a.rows) + " x " +
                                std::to_string(a.cols) + " and " + std::to_string(b.rows) + " x " +
                                std::to_string(b.cols));
  }
  if (c.empty()) return;
  if (a.cols > 0) {
    c.field->multiply(c, a, b, update);
  } else if (update == Update::assign) {
    set_zero(c);
  }
}

Matrix product(ConstView a, ConstView b) {
  Matrix c = Matrix::undefined(*a.field, a.rows, b.cols);
  multiply(c, a, b);
  return c;
}

void add(View c, ConstView a) { combine(c, a, &Field::add); }

void subtract(View c, ConstView a) { combine(c, a, &Field::subtract); }

Matrix negated(ConstView a) {
  Matrix result(*a.field, a.rows, a.cols);
  subtract(result, a);
  return result;
}

void fill_powers(View row, ConstView scalar) {
  if (row.empty()) return;
  set_entry(row, 0, 0, 1);
  const Matrix power(scalar);
  for (Index known = 1; known < row.cols; known *= 2) {
    const View next = row.col_range(known, std::min(known, row.cols - known));
    copy(next, row.col_range(0, next.cols));
    row.field->scale(next, power);
    row.field->scale(power, Matrix(ConstView(power)));
  }
}

}  // namespace sage_krylov
