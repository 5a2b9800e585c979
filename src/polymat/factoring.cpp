// NTL factors every polynomial that it can finish in a moment. It cannot be interrupted and reports no progress, so a
// longer one is first cut into such pieces by greatest common divisors, as Kaltofen and Shoup describe. In a field of q
// elements, x^(q^i) - x^(q^j) is the product of the irreducible polynomials whose degree divides i - j, to some power.
#include "polymat/factoring.hpp"

#include <cmath>
#include <optional>

#include "dense/fields/random.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/cutoffs.hpp"
#include "polymat/modulus.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

Index square_root(Index n) { return static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(n)))); }

// Raises residues to the power q^steps, either by powering or by substituting `image`, which is that power of x.
class FrobeniusMap {
 public:
  FrobeniusMap(const Modulus& reduction, const Polynomial& image, Index steps, Index uses)
      : reduction_(reduction), q_(order_of(image.field())), steps_(steps) {
    const Index n = reduction.polynomial().degree();
    if (steps * (q_.bits() - 1) * uses > 2 * square_root(n * uses)) substitution_.emplace(reduction, image, n * uses);
  }

  Polynomial operator()(Polynomial g) const {
    if (substitution_) return (*substitution_)(g);
    for (Index i = 0; i < steps_; ++i) g = reduction_.power(g, q_);
    return g;
  }

 private:
  const Modulus& reduction_;
  Exponent q_;
  Index steps_;
  std::optional<Substitution> substitution_;
};

class Factoring {
 public:
  explicit Factoring(const Polynomial& f) : q_(order_of(f.field())), x_(Polynomial::monomial(f.field(), 1)) {
    if (finish(f)) return;
    // The linear factors go first, since many matrices have no others.
    const Polynomial image = Modulus(f).power(x_, q_);
    const Polynomial linear = gcd(image - x_, f);
    split_equal_degrees(linear, 1, image);
    const Polynomial rest = f / linear;
    if (!finish(rest)) split_by_degree(rest, image % rest);
  }

  Polynomials factors;

 private:
  // Leaves f to the library if that is quick, and returns whether it has.
  bool finish(const Polynomial& f) {
    const PolynomialLibrary& library = polynomial_library(f.field());
    const auto squarings = static_cast<double>(costs::factoring_squarings * (f.degree() + q_.bits()));
    if (f.degree() > 1 && squarings * library.squaring_cycles(f.field(), f.degree()) > polymat_cutoffs.factoring_cycles)
      return false;
    poll();
    if (f.degree() == 1) factors.push_back(f);
    if (f.degree() > 1) std::ranges::move(library.irreducible_factors(f), std::back_inserter(factors));
    return true;
  }

  // Each round finds the factors whose degree lies in the next interval of that length. `image` is x^q modulo f.
  void split_by_degree(Polynomial f, const Polynomial& image) {
    const Modulus reduction(f);
    const Index length = square_root(f.degree() / 2);
    const FrobeniusMap small_step(reduction, image, 1, length);
    Polynomials near{x_};
    Polynomial far = image;
    for (; std::ssize(near) < length; far = small_step(far)) near.push_back(far);
    const FrobeniusMap large_step(reduction, far, length, length);
    for (Index done = 0; 2 * (done + 1) <= f.degree(); done += length, far = large_step(far)) {
      report_progress(2 * done, f.degree());
      Polynomial all = Polynomial::one(f.field());
      for (const Polynomial& power : near) all = reduction.multiply(all, far - power);
      Polynomial found = gcd(all, f);
      f = f / found;
      for (Index i = 1; i <= length && !finish(found); ++i) {
        const Polynomial part = gcd(far - near[length - i], found);
        split_equal_degrees(part, done + i, image);
        found = found / part;
      }
      if (finish(f)) return;
    }
    factors.push_back(std::move(f));
  }

  // Modulo each factor, the trace of a random residue is a random element of the field. About half of those are squares
  // if q is odd, and about half have the trace 0 over GF(2) if q is even.
  void split_equal_degrees(const Polynomial& f, Index degree, const Polynomial& image) {
    if (f.degree() == degree) return factors.push_back(f);
    if (finish(f)) return;
    const Modulus reduction(f);
    const Polynomial reduced = image % f;
    const FrobeniusMap step(reduction, reduced, 1, degree - 1);
    Polynomial part = f;
    while (part.degree() == 0 || part.degree() == f.degree()) {
      Polynomial term(random_.matrix(f.field(), 1, f.degree()));
      Polynomial test = term;
      for (Index i = 1; i < degree; ++i) test = test + (term = step(term));
      if (q_.bit(0)) {
        test = reduction.power(test, halved(q_)) - Polynomial::one(f.field());
      } else {
        term = test;
        for (Index i = 2; i < q_.bits(); ++i) test = test + (term = reduction.multiply(term, term));
      }
      part = gcd(test, f);
    }
    split_equal_degrees(part, degree, reduced);
    split_equal_degrees(f / part, degree, reduced);
  }

  static Exponent halved(Exponent k) {
    for (std::size_t w = 0; w < k.magnitude.size(); ++w)
      k.magnitude[w] = k.magnitude[w] >> 1U | (w + 1 < k.magnitude.size() ? k.magnitude[w + 1] << 63U : 0);
    return k;
  }

  Exponent q_;
  Polynomial x_;
  Random random_{1};
};

}  // namespace

Polynomials irreducible_factors(const Polynomial& f) {
  const std::string name = "factoring a polynomial of degree " + std::to_string(f.degree());
  const Phase phase(name.c_str());
  require_polynomial_memory(f.field(), static_cast<double>(f.degree() * square_root(f.degree())) / 4);
  return Factoring(f).factors;
}

}  // namespace sage_krylov
