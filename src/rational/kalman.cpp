#include <algorithm>

#include "dense/echelon.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"
#include "rational/krylov.hpp"
#include "rational/lifting/primes.hpp"

namespace sage_krylov {
namespace {

RationalMatrix orbit_basis(const RationalMatrix& a, const RationalMatrix& u) {
  return krylov_iterates(a, u, maximal_krylov_indices(a, u));
}

// Space i is known to add sizes[i] dimensions to those before it, and the unit vectors add the rest. So any prime that
// finds as many rows in each space has chosen well.
RationalKalman basis_through(std::initializer_list<const RationalMatrix*> spaces, Indices sizes, Index n) {
  RationalMatrix rows(0, n);
  Indices ends;
  for (const RationalMatrix* space : spaces) {
    rows = stacked(rows, *space);
    ends.push_back(rows.rows());
  }
  rows = stacked(rows, RationalMatrix::identity(n));
  sizes.push_back(n - sum(sizes));
  for (Primes primes = Primes::witnesses();;) {
    const Indices kept = ask_one_prime(primes, rows, [](ConstView image) { return row_rank_profile(image); });
    Indices found(sizes.size());
    for (const Index row : kept) ++found[std::ranges::upper_bound(ends, row) - ends.begin()];
    if (found == sizes) return {gather_rows(rows, kept), std::move(sizes)};
  }
}

}  // namespace

RationalKalman kalman_decomposition(const RationalMatrix& a, const RationalMatrix& b, const RationalMatrix* c) {
  const RationalMatrix controllable = orbit_basis(a, b);
  if (c == nullptr) return basis_through({&controllable}, {controllable.rows()}, a.rows());
  // The equations of a subspace tend to have much shorter entries than the coordinates in its Krylov basis.
  const auto orthogonal_to = [](RationalMatrix rows) {
    return left_kernel(transposed(RationalMatrix(std::move(rows.numerators))));
  };
  const RationalMatrix observations = orbit_basis(transposed(a), *c);
  const RationalMatrix unobservable = orthogonal_to(observations);
  const RationalMatrix both = unobservable.rows() == 0
                                  ? unobservable
                                  : orthogonal_to(stacked(orthogonal_to(controllable), orthogonal_to(unobservable)));
  const Indices sizes{both.rows(), controllable.rows() - both.rows(), unobservable.rows() - both.rows()};
  return basis_through({&both, &controllable, &unobservable}, sizes, a.rows());
}

}  // namespace sage_krylov
