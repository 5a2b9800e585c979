#include <map>

#include "canonical/primary.hpp"
#include "polymat/factoring.hpp"

namespace sage_krylov {

// The quotients of consecutive invariant factors have lower degrees than the last one, so they are factored in its
// place.
PrimaryParts primary_parts(const Polynomials& invariants) {
  const auto comes_first = [](const Polynomial& f, const Polynomial& g) { return compare(f, g) < 0; };
  std::map<Polynomial, Indices, decltype(comes_first)> exponents;
  const Index count = std::ssize(invariants);
  for (Index i = 0; i < count; ++i) {
    if (i > 0 && invariants[i].degree() == invariants[i - 1].degree()) continue;
    for (const auto& [product, gain] : squarefree_parts(i > 0 ? invariants[i] / invariants[i - 1] : invariants[i])) {
      for (const Polynomial& factor : irreducible_factors(product)) {
        Indices& list = exponents.try_emplace(factor, count - i).first->second;
        for (Index later = i; later < count; ++later) list[count - 1 - later] += gain;
      }
    }
  }
  PrimaryParts parts;
  for (auto& [factor, list] : exponents) parts.push_back({factor, std::move(list)});
  return parts;
}

}  // namespace sage_krylov
