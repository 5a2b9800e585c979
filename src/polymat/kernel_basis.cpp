#include "polymat/kernel_basis.hpp"

#include <algorithm>

#include "dense/echelon.hpp"
#include "polymat/popov_form.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/shift.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Finds the null space of the left half of the columns, and then the null space of the right half inside it.
MinimalBasis kernel_by_halves(const PolyMatrix& f, Indices shift) {
  if (f.rows() <= f.cols() && has_independent_rows(f.coefficient(0))) {
    return {{f.field(), {}, f.rows()}, {}};
  }
  if (f.cols() == 1) return kernel_basis(f, std::move(shift));
  const Index half = f.cols() / 2;
  MinimalBasis first = kernel_basis(col_range(f, 0, half), std::move(shift));
  MinimalBasis second =
      kernel_basis(product(first.basis, col_range(f, half, f.cols() - half)), std::move(first.degrees));
  return {product(second.basis, first.basis), std::move(second.degrees)};
}

// If the s-degree of an approximant p is below the order, then p F = 0 exactly. The order is chosen above the mean
// s-degree of a basis of the null space. So at least one row of that basis is found here, and usually all of them.
MinimalBasis kernel_by_approximants(const PolyMatrix& f, const Indices& shift) {
  const Index order = ceil_div(sum(shift), f.rows() - f.cols()) + 1;
  const MinimalBasis all = approximant_basis(f, order, shift);
  Indices found;
  Indices others;
  for (Index i = 0; i < f.rows(); ++i) (all.degrees[i] < order ? found : others).push_back(i);
  MinimalBasis kernel{select_rows(all.basis, found), pick(all.degrees, found)};
  // If the sum of the degrees has risen by f.cols() at every order, then F(0) has full column rank. The null space then
  // has the rank f.rows() - f.cols(), and all its rows have been found.
  if (std::ssize(others) == f.cols() && sum(all.degrees) == sum(shift) + order * f.cols()) return kernel;

  const PolyMatrix rest = select_rows(all.basis, others);
  const PolyMatrix residual = product_slice(rest, f, order, rest.length() + f.length());
  Indices residual_shift = pick(all.degrees, others);
  for (Index& degree : residual_shift) degree -= order;
  const MinimalBasis more = kernel_by_halves(residual, std::move(residual_shift));
  for (const Index degree : more.degrees) kernel.degrees.push_back(degree + order);
  kernel.basis = stacked(kernel.basis, product(more.basis, rest));
  return kernel;
}

}  // namespace

MinimalBasis kernel_basis(const PolyMatrix& f, Indices shift) {
  if (f.length() == 0) return {PolyMatrix::identity(f.field(), f.rows()), std::move(shift)};
  if (f.rows() == 1) return {{f.field(), {}, 1}, {}};

  // Adding one constant to the whole shift does not change which bases are minimal. The lowest shift that is allowed
  // needs the lowest orders, so it is the fastest.
  const Indices degrees = row_degrees(f);
  Index slack = shift[0] - degrees[0];
  for (Index i = 1; i < f.rows(); ++i) slack = std::min(slack, shift[i] - degrees[i]);
  for (Index& s : shift) s -= slack;
  MinimalBasis kernel =
      f.rows() >= 2 * f.cols() ? kernel_by_approximants(f, shift) : kernel_by_halves(f, std::move(shift));
  for (Index& degree : kernel.degrees) degree += slack;
  return kernel;
}

CompactMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift, Form form) {
  const Phase phase("kernel basis");
  return popov_form(kernel_basis(f, narrow_or_zero(shift, f.rows(), minor_degree_bound(f))).basis, shift, form, false)
      .form;
}

PolyMatrix minimal_kernel_basis(const PolyMatrix& f, IndexSpan shift) {
  const PolyMatrix kernel = by_rows(minimal_kernel_basis(f, shift, Form::weak_popov));
  return select_rows(kernel,
                     increasing_order(shifted_degrees(kernel, bounded_shift(shift, f.rows(), kernel.length()))));
}

}  // namespace sage_krylov
