#include "canonical/intertwiners.hpp"

#include <algorithm>

#include "dense/product.hpp"
#include "polymat/modulus.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// The positions at which the invariant factor changes, from 0 to their number. A matrix of size n has fewer than
// sqrt(2 n) runs of equal invariant factors.
Indices run_starts(const Polynomials& invariants) {
  Indices starts;
  for (Index i = 0; i < std::ssize(invariants); ++i) {
    if (i == 0 || invariants[i].degree() > invariants[i - 1].degree()) starts.push_back(i);
  }
  starts.push_back(std::ssize(invariants));
  return starts;
}

Index run_of(const Indices& starts, Index block) {
  return std::ranges::upper_bound(starts, block) - starts.begin() - 1;
}

// The number of blocks in a run, from the block `first` on.
Index run_length(const Indices& starts, Index run, Index first) {
  return std::max<Index>(0, starts[run + 1] - std::max(starts[run], first));
}

}  // namespace

// Numbers the basis. Hook i consists of the pairs (i, i), (i + 1, i), (i, i + 1), (i + 2, i) and so on, of a block of A
// and a block of B. The basis goes through the hooks in turn. Stored slices of a basis rely on this order.
class Intertwiners::Numbering {
 public:
  // The basis element that sends the generator of the block `from` to x^power g / gcd(f, g), in the block `to`.
  struct Place {
    Index from, to, power;
  };

  Numbering(const Polynomials& of_a, const Polynomials& of_b) : a_runs_(run_starts(of_a)), b_runs_(run_starts(of_b)) {
    for (Index r = 0; r + 1 < std::ssize(a_runs_); ++r) {
      poll();
      Indices& row = degrees_.emplace_back();
      for (Index s = 0; s + 1 < std::ssize(b_runs_); ++s) {
        const Polynomial& f = of_a[a_runs_[r]];
        const Polynomial& g = of_b[b_runs_[s]];
        row.push_back(&of_a == &of_b ? std::min(f.degree(), g.degree()) : gcd(f, g).degree());
      }
    }
    Indices hooks(std::min(of_a.size(), of_b.size()));
    for (Index i = 0; i < std::ssize(hooks); ++i) hooks[i] = hook_dimension(i);
    hook_starts_ = offsets_of(hooks);
  }

  [[nodiscard]] Index dimension() const { return hook_starts_.back(); }

  [[nodiscard]] Place place_of(Index number) const {
    const Index hook = run_of(hook_starts_, number);
    number -= hook_starts_[hook];
    for (Index pair = 0;; ++pair) {
      const Index later = hook + (pair + 1) / 2;
      const Place place = pair % 2 == 0 ? Place{hook, later, number} : Place{later, hook, number};
      if (place.from >= a_runs_.back() || place.to >= b_runs_.back()) continue;
      number -= degrees_[run_of(a_runs_, place.from)][run_of(b_runs_, place.to)];
      if (number < 0) return place;
    }
  }

 private:
  [[nodiscard]] Index hook_dimension(Index i) const {
    const Index own_a = run_of(a_runs_, i);
    const Index own_b = run_of(b_runs_, i);
    Index total = 0;
    for (Index s = own_b; s + 1 < std::ssize(b_runs_); ++s) total += degrees_[own_a][s] * run_length(b_runs_, s, i);
    for (Index r = own_a; r + 1 < std::ssize(a_runs_); ++r) total += degrees_[r][own_b] * run_length(a_runs_, r, i + 1);
    return total;
  }

  Indices a_runs_, b_runs_;
  std::vector<Indices> degrees_;  // of the gcd, for each run of A and each run of B
  Indices hook_starts_;
};

Index intertwiner_dimension(const Polynomials& of_a, const Polynomials& of_b) {
  return Intertwiners::Numbering(of_a, of_b).dimension();
}

Intertwiners::Intertwiners(const Decomposition& of_a, const Decomposition& of_b) : of_a_(of_a), of_b_(of_b) {
  if (of_a.basis().field != of_b.basis().field) throw std::invalid_argument("the matrices are over different fields");
  numbering_ = std::make_shared<Numbering>(of_a.invariants(), of_b.invariants());
  inverse_basis_ = of_a.inverse_basis();
}

// The matrix sends one generator of A into one block of B, and all other generators to zero.
Matrix Intertwiners::basis_element(Index number) const {
  if (number < 0 || number >= numbering_->dimension()) {
    throw std::invalid_argument("the basis has no element " + std::to_string(number));
  }
  const auto [from, to, power] = numbering_->place_of(number);
  const Polynomial& f = of_a_.invariants()[from];
  const Polynomial& g = of_b_.invariants()[to];
  const Matrix images = Matrix::undefined(f.field(), f.degree(), g.degree());
  shifted_residues(images, Polynomial::monomial(f.field(), power) * (g / gcd(f, g)), g);
  const ConstView coordinates = inverse_basis_.col_range(offsets_of(degrees_of(of_a_.invariants()))[from], f.degree());
  const ConstView chain = of_b_.basis().row_range(offsets_of(degrees_of(of_b_.invariants()))[to], g.degree());
  return f.degree() < g.degree() ? product(coordinates, product(images, chain))
                                 : product(product(coordinates, images), chain);
}

}  // namespace sage_krylov
