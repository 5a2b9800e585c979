// NTL factors every polynomial that it can finish in a moment. It cannot be interrupted and reports no progress, so a
// longer one is first cut into such pieces by greatest common divisors, as Kaltofen and Shoup describe. In a field of q
// elements, x^(q^i) - x^(q^j) is the product of the irreducible polynomials whose degree divides i - j, to some power.
//
// Linear algebra is so fast that Berlekamp's method is better than both for degrees up to a few thousand.
#include "polymat/factoring.hpp"

#include <cmath>
#include <optional>

#include "dense/echelon.hpp"
#include "dense/fields/random.hpp"
#include "dense/product.hpp"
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

bool suits_berlekamp(const Polynomial& f) {
  const Field& field = f.field();
  const Index n = f.degree();
  const auto size = static_cast<double>(n);
  const double other = costs::factoring_squarings * size * polynomial_library(field).squaring_cycles(field, n);
  return n > 1 && other > polymat_cutoffs.berlekamp_cycles &&
         field.matrix_bytes(size, size) <= polymat_cutoffs.berlekamp_bytes &&
         costs::berlekamp_products * field.product_cycles(n, n, n) < other;
}

// Returns a basis of the residues g with g^q = g, which are those that are constant modulo each irreducible factor. Row
// i of Berlekamp's matrix is x^(q i), and `image` is x^q.
Matrix fixed_residues(const Modulus& reduction, const Polynomial& image) {
  const Phase phase("Berlekamp's matrix");
  const Field& field = image.field();
  const Index n = reduction.polynomial().degree();
  const Index block = std::min(polymat_cutoffs.berlekamp_rows, square_root(n));
  const Matrix powers = Matrix::undefined(field, n, n);
  Polynomial power = Polynomial::one(field);
  for (Index i = 0; i < block; ++i, power = reduction.multiply(power, image)) power.copy_to(powers.row(i));
  {
    const Matrix step = Matrix::undefined(field, n, n);
    shifted_residues(step, power, reduction.polynomial());
    const std::unique_ptr<Multiplier> multiplier = field.prepare(step);
    for (Index i = block; i < n; i += block) {
      report_progress(i, 2 * n);
      const Index rows = std::min(block, n - i);
      multiplier->multiply(powers.row_range(i, rows), powers.row_range(i - block, rows), Update::assign);
    }
  }
  const Matrix one = Matrix::identity(field, 1);
  for (Index i = 0; i < n; ++i) subtract(powers.at(i, i), one);
  return left_kernel(powers);
}

// Groups the factors of f by the values that the fixed residue g has modulo them. Those are the roots of the minimal
// polynomial m of g, and there are at most `most`. For a root c, the value of m / (x - c) at g is divisible by exactly
// the other factors.
Polynomials split_by_values(const Polynomial& f, const Polynomial& g, Index most) {
  if (g.degree() < 1) return {f};
  const Modulus reduction(f);
  const Matrix powers = Matrix::undefined(f.field(), std::min(most, f.degree()) + 1, f.degree());
  Echelon echelon(f.field(), f.degree());
  Echelon::Outcome outcome;
  for (Polynomial power = Polynomial::one(f.field()); outcome.dependent.empty(); power = reduction.multiply(power, g)) {
    power.copy_to(powers.row(echelon.rank()));
    outcome = echelon.insert(powers.row(echelon.rank()));
  }
  const Polynomial m = Polynomial::from_relation(echelon.combinations(outcome.relations));
  Polynomials parts;
  for (const Polynomial& linear : irreducible_factors(m))
    parts.push_back(f / gcd(Polynomial(product((m / linear).coefficients(), powers.row_range(0, m.degree()))), f));
  return parts;
}

class Factoring {
 public:
  explicit Factoring(const Polynomial& f) : q_(order_of(f.field())), x_(Polynomial::monomial(f.field(), 1)) {
    if (!suits_berlekamp(f) && finish(f)) return;
    // The linear factors go first, since many matrices have no others.
    const Polynomial image = Modulus(f).power(x_, q_);
    const Polynomial linear = gcd(image - x_, f);
    split_equal_degrees(linear, 1, image);
    const Polynomial rest = f / linear;
    if (suits_berlekamp(rest)) {
      split_by_residues(rest, fixed_residues(Modulus(rest), image % rest));
    } else if (!finish(rest)) {
      split_by_degree(rest, image % rest);
    }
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

  // There are as many irreducible factors as fixed residues.
  void split_by_residues(const Polynomial& f, ConstView residues) {
    Polynomials parts{f};
    while (std::ssize(parts) < residues.rows) {
      const Polynomial g(product(random_.matrix(f.field(), 1, residues.rows), residues));
      for (const Polynomial& part : std::exchange(parts, {}))
        std::ranges::move(split_by_values(part, g % part, residues.rows), std::back_inserter(parts));
    }
    std::ranges::move(parts, std::back_inserter(factors));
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
