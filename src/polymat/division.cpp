#include "polymat/division.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/rank.hpp"
#include "polymat/reduction.hpp"
#include "polymat/series.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The shift for which every column of b has the degree 0.
Indices levelling_shift(const PolyMatrix& b) {
  Indices shift = column_lengths(b);
  for (Index& value : shift) value = 1 - value;
  return shift;
}

PolyMatrix remainder_for(const PolyMatrix& a, const PolyMatrix& b, const PolyMatrix& quotient) {
  return combined(slice(a, 0, b.length()), Update::subtract, product_slice(quotient, b, 0, b.length()));
}

// Column operations V make a nonsingular B column reduced, and A V has the same quotient by B V.
PolyMatrix nonsingular_quotient(const PolyMatrix& a, const PolyMatrix& b) {
  Reduction reduction(transposed(b), true);
  reduction.reduce(Indices(b.rows(), 0));
  const RowForm reduced = std::move(reduction).result();
  return reduced_quotient(product(a, transposed(reduced.transformation)), transposed(reduced.form.stored));
}

}  // namespace

bool is_column_reduced(const PolyMatrix& b) {
  return b.rows() == b.cols() && has_independent_rows(leading_matrix(b, Indices(b.rows(), 0), levelling_shift(b)));
}

// Read from the top, X B = A is an equation of power series in which B has an invertible constant term.
PolyMatrix reduced_quotient(const PolyMatrix& a, const PolyMatrix& b) {
  const Indices shift = levelling_shift(b);
  Indices lengths = shifted_degrees(a, shift);
  for (Index i = 0; i < a.rows(); ++i) lengths[i] = a.lengths()[i] > 0 ? std::max<Index>(0, lengths[i] + 1) : 0;
  const Index order = largest(lengths);
  if (order == 0) return PolyMatrix::zero(a.field(), a.rows(), b.rows());
  Indices degrees = lengths;
  for (Index& degree : degrees) --degree;
  const PolyMatrix series =
      divide_series(mirrored(a, degrees, shift, order), mirrored(b, Indices(b.rows(), 0), shift, order), lengths);
  return reversed(series, lengths);
}

PolyMatrix reduced_remainder(const PolyMatrix& a, const PolyMatrix& b) {
  return remainder_for(a, b, reduced_quotient(a, b));
}

std::optional<Division> divide(const PolyMatrix& a, const PolyMatrix& b) {
  require_same_cols(a, b);
  const Phase phase("division");
  PolyMatrix quotient;
  if (is_column_reduced(b)) {
    quotient = reduced_quotient(a, b);
  } else {
    const Indices cols = column_rank_profile(b);
    if (std::ssize(cols) < b.cols() && rank(stacked(b, a)) > std::ssize(cols)) return std::nullopt;
    const PolyMatrix independent = select_cols(b, cols);
    const Indices rows = column_rank_profile(transposed(independent));
    quotient = product(nonsingular_quotient(select_cols(a, cols), select_rows(independent, rows)),
                       select_rows(PolyMatrix::identity(a.field(), b.rows()), rows));
  }
  PolyMatrix remainder = remainder_for(a, b, quotient);
  return Division{std::move(quotient), std::move(remainder)};
}

}  // namespace sage_krylov
