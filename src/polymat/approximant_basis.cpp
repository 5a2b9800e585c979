#include "polymat/approximant_basis.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "dense/echelon.hpp"
#include "long_run/checkpoint.hpp"
#include "polymat/approximant_steps.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/records.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// If P is a basis for the first half of the order, then the rest of P F is the residual. A basis for the residual, with
// the s-degrees of P as its shift, times P is a basis for the whole order. Products keep the weak Popov form.
class Halving {
 public:
  // The bases are held as their transposes if that is asked for. If `corner` is given, only that many rows and columns
  // at the top left of the basis are needed.
  static MinimalBasis solve(const PolyMatrix& f, IndexSpan orders, const Indices& shift, bool is_transposed = false,
                            std::optional<Index> corner = {}) {
    Halving halving(largest(orders), is_transposed);
    const double bytes = f.field().matrix_bytes(static_cast<double>(f.rows()) * static_cast<double>(halving.total_),
                                                static_cast<double>(f.cols()));
    if (Checkpoint::is_inside_result() && Checkpoint::is_wanted(costs::approximant_byte * bytes)) {
      halving.checkpoint_.open(
          [&](Writer& out) {
            write_all(out, "approximant basis", f, orders, shift, Index{is_transposed}, corner.value_or(-1));
          },
          [&](Reader& head, Reader& /*log*/) { halving.restore(head, f); },
          [&](Writer& head, Writer& /*log*/) { halving.save(head); });
    }
    MinimalBasis& result = halving.part(halving.total_, [&] { return halving.compute(f, orders, shift, corner); });
    halving.checkpoint_.close();
    return std::move(result);
  }

 private:
  // The orders that a part covers, as the first of them and their number.
  using Range = std::pair<Index, Index>;

  Halving(Index total, bool is_transposed) : total_(total), is_transposed_(is_transposed) {}

  // Returns the basis for the next orders, which a checkpoint may have had.
  template <class Compute>
  MinimalBasis& part(Index order, const Compute& compute) {
    const Range range(done_, order);
    auto found = parts_.find(range);
    if (found == parts_.end()) found = parts_.emplace(range, compute()).first;
    report_progress(done_ = range.first + order, total_);
    return found->second;
  }

  MinimalBasis compute(const PolyMatrix& f, IndexSpan orders, const Indices& shift, std::optional<Index> corner = {}) {
    const Index order = largest(orders);
    if (f.length() == 0) return {PolyMatrix::identity(f.field(), f.rows()), shift};
    if (order <= polymat_cutoffs.iterative_order) {
      MinimalBasis result = approximants_by_steps(f, orders, shift);
      if (is_transposed_) result.basis = transposed(result.basis);
      return result;
    }
    const Index start = done_;
    const Index half = order / 2;
    MinimalBasis& first = part(half, [&] {
      Indices early(orders.begin(), orders.end());
      for (Index& value : early) value = std::min(value, half);
      return compute(slice(f, 0, half), early, shift);
    });
    MinimalBasis& second = part(order - half, [&] {
      const Indices cols = positions_above(orders, half);
      Indices late = pick(orders, cols);
      for (Index& value : late) value -= half;
      return compute(std::ssize(cols) < f.cols() ? residual(first.basis, select_cols(f, cols), half, order)
                                                 : residual(first.basis, f, half, order),
                     late, first.degrees);
    });
    if (corner) {
      first.basis = col_range(first.basis, 0, *corner);
      second.basis = select_rows(second.basis, index_range(0, *corner));
    }
    MinimalBasis result{is_transposed_ ? product(first.basis, second.basis) : product(second.basis, first.basis),
                        std::move(second.degrees)};
    parts_.erase({start, half});
    parts_.erase({start + half, order - half});
    return result;
  }

  [[nodiscard]] PolyMatrix residual(const PolyMatrix& basis, const PolyMatrix& f, Index low, Index high) const {
    return is_transposed_ ? transposed(product_slice(transposed(f), basis, low, high))
                          : product_slice(basis, f, low, high);
  }

  void save(Writer& head) const {
    for (const auto& [range, part] : parts_) write_all(head, range.first, range.second, part.basis, part.degrees);
  }

  void restore(Reader& head, const PolyMatrix& f) {
    std::map<Range, MinimalBasis> parts;
    while (head.bytes_left() > 0) {
      const Range range{head.count(), head.count()};
      const MinimalBasis& part = parts[range] = {read_poly_matrix(head, f.field()), head.numbers()};
      require_intact(std::ssize(part.degrees) == f.rows());
    }
    parts_ = std::move(parts);
  }

  Index total_;
  Index done_ = 0;
  bool is_transposed_;
  std::map<Range, MinimalBasis> parts_;  // those that are finished, and not yet multiplied
  Checkpoint checkpoint_;
};

// A zero column sets no condition. Each other one adds at most its order to the degree of the determinant.
Indices needed_orders(const PolyMatrix& f, IndexSpan orders) {
  require_orders(orders, f.cols());
  Indices needed = column_lengths(f);
  double total = 0;
  for (Index j = 0; j < f.cols(); ++j) total += static_cast<double>(needed[j] = needed[j] > 0 ? orders[j] : 0);
  const auto m = static_cast<double>(f.rows());
  require_memory(8 * f.field().matrix_bytes(m + std::min(total, m * static_cast<double>(largest(needed))), m));
  return needed;
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released
MinimalBasis approximant_basis(const PolyMatrix& f, Index order, Indices shift) {
  return Halving::solve(f, Indices(f.cols(), order), shift);
}

MinimalBasis approximant_corner(const PolyMatrix& f, Index order, Index size) {
  MinimalBasis found = Halving::solve(f, Indices(f.cols(), order), Indices(f.rows(), 0), false, size);
  return {select_rows(col_range(found.basis, 0, size), index_range(0, size)), std::move(found.degrees)};
}

// All bases in weak Popov form have pivots of the same degrees. With the negatives of those as the shift, a reduced
// basis is the Popov form times a constant matrix. The first basis often is such a basis already.
CompactMatrix minimal_approximant_basis(const PolyMatrix& f, IndexSpan orders, IndexSpan shift, Form form) {
  const Phase phase("approximant basis");
  const Indices needed = needed_orders(f, orders);
  const Indices bounded = bounded_shift(shift, f.rows(), largest(needed));
  const bool is_wide = !is_narrow(bounded, sum(needed) / std::max<Index>(1, f.rows()));
  MinimalBasis weak = Halving::solve(f, needed, bounded, is_wide);
  CompactMatrix basis{std::move(weak.basis), is_wide};
  if (form != Form::popov) return basis;

  Indices lengths(f.rows());
  Indices negatives(f.rows());
  for (Index j = 0; j < f.rows(); ++j) {
    negatives[j] = bounded[j] - weak.degrees[j];
    lengths[j] = 1 - negatives[j];
  }
  if ((is_wide ? basis.stored.lengths() : column_lengths(basis.stored)) != lengths) {
    basis = {};
    basis = {Halving::solve(f, needed, negatives, true).basis, true};
  }
  const PolyMatrix columns = by_columns(std::move(basis));
  const Matrix leading = leading_matrix(columns, row_degrees(columns), Indices(f.rows(), 0));
  return {product(columns, PolyMatrix::constant(inverse(leading))), true};
}

}  // namespace sage_krylov
