#include <algorithm>

#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "krylov/chain_lift.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/truncated_product.hpp"

namespace sage_krylov {
namespace {

// To slide a vector means to move each coordinate to the next place in its chain, and to drop the last coordinate of
// each chain. Coefficient t in row i of the result is row i of `vectors`, slid t times and multiplied by K.
PolyMatrix slides(const ChainForm& form, ConstView k, ConstView vectors) {
  const Index d = largest(form.lengths);
  const PolyMatrix by_chains(transposed(vectors), form.lengths);
  const PolyMatrix left = transposed(reversed(by_chains, Indices(form.lengths.size(), d)));
  return product_slice(left, PolyMatrix(Matrix(k), form.lengths), d - 1, 2 * d - 1);
}

}  // namespace

// The operator slides a vector, and adds each tail times the coordinate that its chain has dropped. So iterate t of u
// is u slid t times, plus the tails slid t - s - 1 times and multiplied by the coordinates that iterate s drops, for
// all s below t. That sum is coefficient t of a product of two series.
Matrix lift_by_series(const ChainForm& form, ConstView k, const DroppedChains& chains) {
  const auto& [counts, firsts, dropped] = chains;
  const Indices starts = offsets_of(counts);
  const Index b = form.tails.rows;
  const Index m = firsts.rows;
  PolyMatrix feedback(*k.field, counts, b);
  for (Index i = 0; i < m; ++i) copy(feedback.row(i).rows_from(1), dropped.row_range(starts[i], counts[i] - 1));
  feedback.trim();

  PolyMatrix slid = slides(form, k, stacked(form.tails, firsts));
  const PolyMatrix slid_firsts = select_rows(slid, index_range(b, m));
  slid = select_rows(slid, index_range(0, b));
  slid = truncated_product(feedback, slid, counts);
  Matrix result = expand(slid, counts);
  for (Index i = 0; i < m; ++i) {
    const Index terms = std::min(counts[i], slid_firsts.lengths()[i]);
    add(result.row_range(starts[i], terms), slid_firsts.row(i).row_range(0, terms));
  }
  return result;
}

double series_lift_cycles(const LiftShape& shape) {
  const auto& [field, n, b, d, m, length] = shape;
  const double bytes = field.matrix_bytes(static_cast<double>(n + (b + m) * d + m * length), static_cast<double>(n));
  return slice_cycles({field, b + m, b, n, d, d, d}) + slice_cycles({field, m, b, n, length, d, length}) +
         costs::moved_byte * bytes;
}

}  // namespace sage_krylov
