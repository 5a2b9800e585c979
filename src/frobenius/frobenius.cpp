#include "frobenius/frobenius.hpp"

#include "frobenius/cutoffs.hpp"
#include "frobenius/draw.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

FrobeniusForm compute(ConstView a, FrobeniusAlgorithm algorithm, bool with_basis) {
  require_square(a);
  for (int draw = 1;; ++draw) {
    const bool is_random = algorithm == FrobeniusAlgorithm::las_vegas ||
                           (algorithm == FrobeniusAlgorithm::fastest && draw <= frobenius_cutoffs.draws);
    const Phase phase(is_random ? "Las Vegas Frobenius form" : "deterministic Frobenius form");
    if (auto form = Draw(a, is_random ? draw : 0).finish(with_basis)) return std::move(*form);
  }
}

}  // namespace

FrobeniusForm frobenius_form(ConstView a, FrobeniusAlgorithm algorithm) { return compute(a, algorithm, true); }

Polynomial characteristic_polynomial(ConstView a) {
  require_square(a);
  const Phase phase("characteristic polynomial");
  return Draw(a, 1).form().characteristic_polynomial();
}

Polynomials invariant_factors(ConstView a, FrobeniusAlgorithm algorithm) {
  return compute(a, algorithm, false).invariants;
}

}  // namespace sage_krylov
