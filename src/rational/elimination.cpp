#include "rational/lifting/lifting.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"

namespace sage_krylov {
namespace {

// The dependent rows are the combinations times the kept rows.
struct Dependence {
  Indices kept, dependent;
  RationalMatrix combinations;
};

// The kept rows are independent modulo a prime, and so over the rationals. A combination uses no later row, since it
// does not do so modulo any kept prime.
Dependence dependence(const RationalMatrix& a) {
  Lifting lifting(a, {Topic::dependence});
  Dependence result;
  result.combinations = lifting.fractions_that([&](const RationalMatrix& combinations) {
    result.kept = shape_of_choice(lifting.shape());
    result.dependent = other_positions(result.kept, a.rows());
    return result.dependent.empty() ||
           product(combinations, gather_rows(a, result.kept)) == gather_rows(a, result.dependent);
  });
  return result;
}

}  // namespace

Indices row_rank_profile(const RationalMatrix& a) { return dependence(a).kept; }

RationalMatrix left_kernel(const RationalMatrix& a) {
  Dependence found = dependence(a);
  RationalMatrix kernel(std::ssize(found.dependent), a.rows());
  for (Index i = 0; i < kernel.rows(); ++i) {
    fmpz* const row = kernel.numerators.row(i);
    for (Index t = 0; t < std::ssize(found.kept); ++t) {
      fmpz_swap(row + found.kept[t], found.combinations.numerators.row(i) + t);
      fmpz_neg(row + found.kept[t], row + found.kept[t]);
    }
    fmpz_set(row + found.dependent[i], found.combinations.denominators[i]);
  }
  return kernel;
}

std::optional<RationalMatrix> solve_left(const RationalMatrix& a, const RationalMatrix& b) {
  Dependence found = dependence(stacked(a, b));
  if (!found.kept.empty() && found.kept.back() >= a.rows()) return std::nullopt;
  RationalMatrix x(b.rows(), a.rows());
  for (Index i = 0, source = found.combinations.rows() - b.rows(); i < b.rows(); ++i, ++source) {
    for (Index t = 0; t < std::ssize(found.kept); ++t)
      fmpz_swap(x.numerators.row(i) + found.kept[t], found.combinations.numerators.row(source) + t);
    x.denominators[i] = found.combinations.denominators[source];
  }
  return x;
}

void require_invertible(const RationalMatrix& a) {
  require_square(a);
  if (const Index rank = std::ssize(row_rank_profile(a)); rank < a.rows()) {
    throw SingularMatrix("the matrix is singular: it has size " + std::to_string(a.rows()) + " and rank " +
                         std::to_string(rank));
  }
}

RationalMatrix inverse(const RationalMatrix& a) {
  require_invertible(a);
  std::optional<RationalMatrix> x = solve_left(a, RationalMatrix::identity(a.rows()));
  if (!x) throw std::logic_error("an invertible matrix has no inverse");
  return std::move(*x);
}

}  // namespace sage_krylov
