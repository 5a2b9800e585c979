#include "polymat/diagonal_smith.hpp"

#include <algorithm>
#include <map>

#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The orders are grouped into classes of equal ones. A Factor is a polynomial, with its exponent in the order of each
// class that it divides.
struct Factor {
  Polynomial polynomial;
  std::map<Index, Index> exponents;
};

// Adds `factor` to a list of pairwise coprime factors, and splits them as far as needed to keep them coprime.
void refine(std::vector<Factor>& base, Factor factor) {
  std::vector<Factor> pending;
  pending.push_back(std::move(factor));
  while (!pending.empty()) {
    Factor f = std::move(pending.back());
    pending.pop_back();
    for (Index k = std::ssize(base) - 1; k >= 0 && f.polynomial.degree() > 0; --k) {
      Factor common{gcd(base[k].polynomial, f.polynomial), {}};
      if (common.polynomial.degree() == 0) continue;
      Factor old = std::move(base[k]);
      base.erase(base.begin() + k);
      // All the powers of the common part are taken out of both at once.
      for (Factor* part : {&old, &f}) {
        for (; (part->polynomial % common.polynomial).degree() < 0;
             part->polynomial = part->polynomial / common.polynomial) {
          for (const auto& [owner, exponent] : part->exponents) common.exponents[owner] += exponent;
        }
      }
      pending.push_back(std::move(old));
      pending.push_back(std::move(common));
    }
    if (f.polynomial.degree() > 0) base.push_back(std::move(f));
  }
}

std::vector<Factor> coprime_base(const Polynomials& orders, const std::vector<Indices>& classes) {
  std::vector<Factor> base;
  Polynomial seen = Polynomial::one(orders.front().field());
  for (Index c = 0; c < std::ssize(classes); ++c) {
    const Polynomial& f = orders[classes[c].front()];
    if (gcd(seen % f, f).degree() == 0) {
      base.push_back({f, {{c, 1}}});
    } else {
      refine(base, {f, {{c, 1}}});
    }
    seen = seen * f;
  }
  return base;
}

// Groups the positions of equal orders into classes, and sorts those by rising degree.
std::vector<Indices> classes_of(const Polynomials& orders) {
  Indices sorted = index_range(0, std::ssize(orders));
  std::ranges::stable_sort(sorted, [&](Index i, Index j) { return compare(orders[i], orders[j]) < 0; });
  std::vector<Indices> classes;
  for (const Index i : sorted) {
    if (classes.empty() || orders[classes.back().front()] != orders[i]) classes.emplace_back();
    classes.back().push_back(i);
  }
  return classes;
}

bool is_chain(const Polynomials& orders, const std::vector<Indices>& classes) {
  return std::ranges::adjacent_find(classes, [&](const Indices& small, const Indices& large) {
           return (orders[large.front()] % orders[small.front()]).degree() >= 0;
         }) == classes.end();
}

}  // namespace

bool Smith::only_permutes() const {
  return std::ranges::all_of(generators,
                             [](const auto& terms) { return terms.size() == 1 && terms[0].multiplier.degree() == 0; });
}

// The orders are first written as products of powers of pairwise coprime polynomials q. If a generator g has the order
// f, and q^e is the power of q in f, then g (f / q^e)(A) is a piece of the order q^e. For each q, the piece with the
// highest power goes to the last invariant factor, the next highest goes to the one before it, and so on. The pieces of
// one invariant factor have coprime orders, so their sum is its generator.
Smith smith_form(const Polynomials& orders) {
  Smith smith;
  const std::vector<Indices> classes = classes_of(orders);
  if (is_chain(orders, classes)) {
    for (const Indices& members : classes) {
      for (const Index i : members) {
        smith.invariants.push_back(orders[i]);
        smith.generators.push_back({{i, Polynomial::one(orders[i].field())}});
      }
    }
    return smith;
  }
  const Phase phase("Smith form");
  for (const Factor& factor : coprime_base(orders, classes)) {
    std::vector<std::pair<Index, Index>> falling(factor.exponents.begin(), factor.exponents.end());
    std::ranges::stable_sort(falling, std::greater(), &std::pair<Index, Index>::second);
    std::size_t slot = 0;
    for (const auto& [owner, exponent] : falling) {
      const Polynomial piece = power(factor.polynomial, exponent);
      const Polynomial multiplier = orders[classes[owner].front()] / piece;
      for (const Index i : classes[owner]) {
        if (slot == smith.invariants.size()) {
          smith.invariants.push_back(piece);
          smith.generators.emplace_back();
        } else {
          smith.invariants[slot] = smith.invariants[slot] * piece;
        }
        smith.generators[slot++].push_back({i, multiplier});
      }
    }
  }
  std::ranges::reverse(smith.invariants);
  std::ranges::reverse(smith.generators);
  return smith;
}

}  // namespace sage_krylov
