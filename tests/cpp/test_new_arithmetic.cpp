// No algorithm may assume that its field is one of the library's own, or that it is a prime field. This file defines
// GF(p^2) as one more arithmetic, in the plainest way, and runs the algorithms over it.
#include "dense/echelon.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/product.hpp"
#include "frobenius/power.hpp"
#include "harness.hpp"
#include "krylov/krylov.hpp"
#include "polymat/adapters/library.hpp"
#include "polymat/product.hpp"

namespace sage_krylov::testing {
namespace {

// The element a + b t, where t^2 = t + 1, is stored as a + 256 b. That is a field if p is 2 or 3 modulo 5.
class QuadraticField final : public Field, public PolynomialLibrary {
 public:
  explicit QuadraticField(std::uint64_t p) : Field({&p, 1}, 2), p_(p) {}

  void add(View c, ConstView a) const override { add_multiple(c, 1, a); }
  void subtract(View c, ConstView a) const override { add_multiple(c, p_ - 1, a); }
  void scale(View c, ConstView scalar) const override {
    const Matrix old{ConstView(c)};
    set_zero(c);
    add_multiple(c, get_entry(scalar, 0, 0), old);
  }
  void invert(View scalar) const override {
    Index number = 1;
    while (times(element(number), get_entry(scalar, 0, 0)) != 1) ++number;
    set_element(scalar, number);
  }
  void subtract_outer(View c, ConstView column, ConstView row) const override {
    multiply(c, column, row, Update::subtract);
  }
  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    const std::uint64_t sign = update == Update::subtract ? p_ - 1 : 1;
    for (Index i = 0; i < c.rows; ++i) {
      for (Index k = 0; k < a.cols; ++k) add_multiple(c.row(i), times(sign, get_entry(a, i, k)), b.row(k));
    }
  }
  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    return std::make_unique<PlainMultiplier>(b);
  }
  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    return 30 * static_cast<double>(m * k * n);
  }

  [[nodiscard]] bool has_elements(Index count) const override { return static_cast<Index>(p_ * p_) >= count; }
  void set_element(View scalar, Index number) const override { set_entry(scalar, 0, 0, element(number)); }
  void set_random(View row, const std::uint64_t* words) const override {
    for (Index j = 0; j < row.cols; ++j) set_entry(row, 0, j, element(words[j] % (p_ * p_)));
  }

  [[nodiscard]] Polynomial compute(Operation operation, const Polynomial& f, const Polynomial& g) const override {
    if (operation == Operation::product) return plus_product(Polynomial(Matrix(*this, 1, 0)), f, g);
    if (operation == Operation::gcd) return g.degree() < 0 ? f.monic() : gcd(g, f % g);
    if (operation != Operation::inverse_modulo) return divide(f, g, operation == Operation::quotient);
    const Polynomial one = Polynomial::one(*this);
    if (f.degree() == 0) return one / f;
    // If u g = 1 modulo f, then (1 - u g) / f is the inverse of f modulo g.
    return plus_product(one, Polynomial(negated(inverse_modulo(g, f).coefficients())), g) / f;
  }
  [[nodiscard]] Polynomial recurrence_polynomial(ConstView terms) const override {
    const Index n = terms.cols / 2;
    const Matrix windows(*this, n + 1, n);
    for (Index t = 0; t <= n; ++t) copy(windows.row(t), terms.col_range(t, n));
    return Polynomial(left_kernel(windows).row(0));
  }
  [[nodiscard]] std::vector<SquarefreePart> squarefree_parts(const Polynomial& f) const override {
    std::vector<SquarefreePart> parts;
    Polynomial rest = f;
    for (Index exponent = 1; rest.degree() > 0; ++exponent) {
      const Polynomial all = radical(rest);
      rest = rest / all;
      if (const Polynomial part = all / gcd(all, rest); part.degree() > 0) parts.push_back({part, exponent});
    }
    return parts;
  }
  [[nodiscard]] Polynomial power_of_x(const Exponent& k, const Polynomial& f) const override {
    const Polynomial x = Polynomial::from_relation(Matrix(*this, 1, 1));
    const Polynomial base = k.negative ? inverse_modulo(x, f) : x;
    Polynomial result = Polynomial::one(*this);
    for (Index i = k.bits() - 1; i >= 0; --i) result = (k.bit(i) ? result * result * base : result * result) % f;
    return result;
  }
  [[nodiscard]] PolyMatrix matrix_product(const PolyMatrix& a, const PolyMatrix& b) const override {
    return product_by_convolution(a, b, 1);
  }

 private:
  [[nodiscard]] std::uint64_t pair(std::uint64_t a, std::uint64_t b) const { return a % p_ + 256 * (b % p_); }
  [[nodiscard]] std::uint64_t element(std::uint64_t number) const { return pair(number, number / p_); }
  [[nodiscard]] std::uint64_t times(std::uint64_t x, std::uint64_t y) const {
    const std::uint64_t square = (x / 256) * (y / 256);
    return pair((x % 256) * (y % 256) + square, (x % 256) * (y / 256) + (x / 256) * (y % 256) + square);
  }
  void add_multiple(View c, std::uint64_t scalar, ConstView a) const {
    for (Index i = 0; i < c.rows; ++i) {
      for (Index j = 0; j < c.cols; ++j) {
        const std::uint64_t total = c.row_as<std::uint16_t>(i)[j] + times(scalar, a.row_as<std::uint16_t>(i)[j]);
        c.row_as<std::uint16_t>(i)[j] = pair(total % 256, total / 256);
      }
    }
  }

  // Returns h + f g.
  [[nodiscard]] Polynomial plus_product(const Polynomial& h, const Polynomial& f, const Polynomial& g) const {
    const Matrix row(*this, 1, h.degree() + f.degree() + g.degree() + 3);
    copy(row.col_range(0, h.degree() + 1), h.coefficients());
    for (Index t = 0; t <= f.degree(); ++t) {
      add_multiple(row.col_range(t, g.degree() + 1), get_entry(f.coefficients(), 0, t), g.coefficients());
    }
    return Polynomial(row);
  }
  [[nodiscard]] Polynomial divide(const Polynomial& f, const Polynomial& g, bool wants_quotient) const {
    const Matrix rest(f.coefficients());
    const Matrix quotient(*this, 1, rest.cols);
    const Matrix unit(g.coefficients().at(0, g.degree()));
    invert(unit);
    for (Index t = f.degree() - g.degree(); t >= 0; --t) {
      multiply(quotient.at(0, t), rest.at(0, t + g.degree()), unit, Update::assign);
      subtract_outer(rest.col_range(t, g.degree() + 1), quotient.at(0, t), g.coefficients());
    }
    return Polynomial(wants_quotient ? quotient : rest);
  }

  // The product of the distinct irreducible factors. If the derivative is zero, then f is a power with the exponent p.
  // The root of that order of an element is its power of that order.
  [[nodiscard]] Polynomial radical(const Polynomial& f) const {
    if (f.degree() == 0) return f;
    const Matrix derivative(*this, 1, f.degree());
    const Matrix root(*this, 1, f.degree() + 1);
    for (std::uint64_t t = 0; std::cmp_less_equal(t, f.degree()); ++t) {
      const std::uint64_t c = get_entry(f.coefficients(), 0, static_cast<Index>(t));
      std::uint64_t power = 1;
      for (std::uint64_t i = 0; i < p_; ++i) power = times(power, c);
      if (t % p_ == 0) set_entry(root, 0, static_cast<Index>(t / p_), power);
      if (t > 0) set_entry(derivative, 0, static_cast<Index>(t - 1), times(t % p_, c));
    }
    if (is_zero(derivative)) return radical(Polynomial(root));
    const Polynomial repeated = gcd(f, Polynomial(derivative));
    const Polynomial others = radical(repeated);
    return f / repeated * others / gcd(f / repeated, others);
  }

  std::uint64_t p_;
};

Matrix companion_matrix(const Field& field, const Polynomials& invariants) {
  const Indices starts = offsets_of(degrees_of(invariants));
  Matrix form(field, starts.back(), starts.back());
  for (Index k = 0; k < std::ssize(invariants); ++k) {
    const Index d = invariants[k].degree();
    for (Index i = starts[k]; i < starts[k + 1] - 1; ++i) set_entry(form, i, i + 1, 1);
    subtract(form.block(starts[k + 1] - 1, starts[k], 1, d), invariants[k].coefficients().col_range(0, d));
  }
  return form;
}

void check_algorithms(const Field& field, Random& random) {
  Polynomials invariants{Polynomial::from_relation(random.matrix(field, 1, 1 + below(random, 3)))};
  for (Index more = below(random, 4); more > 0; --more) {
    invariants.push_back(invariants.back() * Polynomial::from_relation(random.matrix(field, 1, below(random, 4))));
  }
  const Matrix form = companion_matrix(field, invariants);
  const Index n = form.rows;
  Matrix change = random.matrix(field, n, n);
  while (left_kernel(change).rows > 0) change = random.matrix(field, n, n);
  const Matrix a = product(product(inverse(change), form), change);

  for (const FrobeniusAlgorithm algorithm : {FrobeniusAlgorithm::las_vegas, FrobeniusAlgorithm::deterministic}) {
    const Decomposition d(a, algorithm);
    CHECK(d.invariants() == invariants && equal(product(d.inverse_basis(), product(form, d.basis())), a));
    const Matrix square = product(a, a);
    CHECK(equal(d.evaluate(power_of_x({{5}}, d.minimal_polynomial())), product(product(square, square), a)));
  }
  using enum KrylovAlgorithm;
  const Matrix u = random.matrix(field, 1 + below(random, 3), n);
  const Matrix basis = krylov_iterates(a, u, maximal_krylov_indices(a, u, naive), naive);
  for (const KrylovAlgorithm algorithm : {fastest, keller_gehrig, polynomial, hybrid, compressed}) {
    CHECK(equal(maximal_krylov_basis(a, u, algorithm).basis, basis));
  }
}

TEST(a_new_arithmetic_needs_no_change_to_the_algorithms) {
  for (Index seed = 0; seed < 90; ++seed) {
    if (seed == 15) lower_cutoffs();
    describe_case("seed " + std::to_string(seed));
    const QuadraticField field(std::array{2, 3, 7}[seed % 3]);
    Random random(seed);
    check_algorithms(field, random);
  }
}

// Nine points are more than GF(3) has.
TEST(evaluation_takes_its_points_from_the_field) {
  const QuadraticField field(3);
  Random random(1);
  const PolyMatrix a(random.matrix(field, 24, 3), Indices(2, 12));
  const PolyMatrix b(random.matrix(field, 21, 2), Indices(3, 7));
  CHECK(combined(product_by_evaluation(a, b, 5), Update::subtract, product_by_convolution(a, b, 1)).length() == 0);
}

}  // namespace
}  // namespace sage_krylov::testing
