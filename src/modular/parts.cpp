#include "dense/fields/arithmetics.hpp"
#include "dense/product.hpp"
#include "modular/cutoffs.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "modular/parts.hpp"

#include <flint/ulong_extras.h>

namespace sage_krylov::modular {
namespace {

struct Power {
  Integer base;
  Index exponent;
};

std::vector<Power> first_parts(Integer n, Index bound) {
  std::vector<Power> parts;
  for (Index p = 2; p <= bound && !n.is_one(); p = static_cast<Index>(n_nextprime(p, 1))) {
    if (fmpz_fdiv_ui(n, p) == 0) parts.push_back({Integer(p), fmpz_remove(n, Integer(n), Integer(p))});
  }
  if (!n.is_one()) parts.push_back({std::move(n), 1});
  return parts;
}

// Multiplies a product of powers of coprime bases by one more power, and keeps the bases coprime.
void refine(std::vector<Power>& parts, const Power& next) {
  if (next.base.is_one()) return;
  for (auto other = parts.begin(); other != parts.end(); ++other) {
    const Integer common = gcd(other->base, next.base);
    if (common.is_one()) continue;
    const Power old = std::move(*other);
    parts.erase(other);
    refine(parts, {common, old.exponent + next.exponent});
    refine(parts, {old.base / common, old.exponent});
    return refine(parts, {next.base / common, next.exponent});
  }
  parts.push_back(next);
}

}  // namespace

Part::Part(Integer base, Index exponent)
    : base(std::move(base)),
      exponent(exponent),
      base_ring(make_ring(this->base.words())),
      ring(exponent == 1 ? base_ring : make_ring(power(this->base, exponent).words())),
      is_field(exponent == 1 && !ring->is_wide() && n_is_prime(ring->modulus()[0]) != 0) {}

Matrix by_parts(ConstView a, const std::function<Matrix(const Part&, ConstView)>& work) {
  const Field& ring = *a.field;
  const Integer n = modulus_of(ring);
  std::vector<Power> waiting = first_parts(n, modular_cutoffs.trial_ratio * a.rows + 2);
  Matrix total;
  while (!waiting.empty()) {
    poll();
    const Part part(std::move(waiting.back().base), waiting.back().exponent);
    waiting.pop_back();
    Matrix term;
    try {
      term = change_ring(work(part, change_ring(a, *part.ring)), ring);
    } catch (const ZeroDivisor& pivot) {
      const Integer factor = gcd(Integer::of_words(*pivot.entry), part.base);
      if (factor.is_one() || factor == part.base) throw;
      refine(waiting, {factor, part.exponent});
      refine(waiting, {part.base / factor, part.exponent});
      continue;
    }
    // This weight is 1 modulo the part, and 0 modulo all the others.
    const Integer others = n / modulus_of(*part.ring);
    if (others.is_one()) return term;
    Integer weight;
    fmpz_invmod(weight, others, modulus_of(*part.ring));
    ring.scale(term, scalar_of(weight * others, ring));
    if (total.field != nullptr) add(term, total);
    total = std::move(term);
  }
  return total;
}

}  // namespace sage_krylov::modular
