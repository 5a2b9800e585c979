// Matrices of rationals, against FLINT's own algorithms and against forms that are known by construction.
#include <algorithm>

#include "dense/product.hpp"
#include "rough_run.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "rational/elimination.hpp"
#include "rational/frobenius.hpp"
#include "rational/invariants.hpp"
#include "rational/iteration.hpp"
#include "rational/krylov.hpp"
#include "rational/lifting/questions.hpp"
#include "rational/power.hpp"
#include "rational/primary.hpp"

namespace sage_krylov::testing {
namespace {

Integer random_integer(Random& random, Index bits) {
  std::vector<std::uint64_t> words(bits / 64 + 1);
  for (std::uint64_t& word : words) word = random.next();
  Integer x = Integer::of_words(words);
  fmpz_fdiv_r_2exp(x, x, bits);
  return random.next() % 2 == 0 ? x : x * Integer(-1);
}

IntegerMatrix random_integers(Random& random, Index rows, Index cols, Index bits) {
  IntegerMatrix a(rows, cols);
  for (Index e = 0; e < rows * cols; ++e) fmpz_set(a.row(0) + e, random_integer(random, bits));
  return a;
}

RationalMatrix random_fractions(Random& random, Index rows, Index cols) {
  RationalMatrix a(random_integers(random, rows, cols, 3));
  for (Index i = 0; i < rows; ++i) {
    a.denominators[i] = Integer(1 + below(random, 4));
    a.to_lowest_terms(i);
  }
  return a;
}

IntegerMatrix flint_product(const IntegerMatrix& a, const IntegerMatrix& b) {
  IntegerMatrix c(a.rows(), b.cols());
  fmpz_mat_mul_classical(const_cast<fmpz_mat_struct*>(c.get()), a.get(), b.get());
  return c;
}

Index flint_rank(const RationalMatrix& a) { return fmpz_mat_rank(a.numerators.get()); }

TEST(products_of_integers_agree_with_flint) {
  Random random(1);
  rational_cutoffs.short_factor_size = 1;
  rational_cutoffs.tile_cycles = 300;
  for (Index round = 0; round < 200; round += chosen_step()) {
    const Index k = 1 + below(random, 40);
    IntegerMatrix a = random_integers(random, 1 + below(random, 5), k, 1 + below(random, 900));
    IntegerMatrix b = random_integers(random, k, 1 + below(random, 9), 1 + below(random, 31));
    // Equal entries with all their bits set give the largest sums.
    for (IntegerMatrix* m : {&a, &b}) {
      if (round % 3 > 0) continue;
      Integer extreme = power(Integer(2), static_cast<Index>(m->most_bits()));
      fmpz_sub_ui(extreme, extreme, 1);
      for (Index e = 0; e < m->rows() * m->cols(); ++e)
        fmpz_mul_si(m->row(0) + e, extreme, round % 2 == 0 || m == &a ? 1 : -1);
    }
    const RationalMatrix expected(flint_product(a, b));
    const std::optional<ShortFactor> factor = ShortFactor::of(b);
    CHECK(RationalMatrix(product(a, b)) == expected && factor && RationalMatrix(factor->multiply(a)) == expected);
  }
}

TEST(lists_of_primes_do_not_repeat) {
  for (Primes primes :
       {Primes::for_matrix(RationalMatrix(99, 99)), Primes::for_matrix(RationalMatrix(1, 1)), Primes::witnesses()}) {
    std::vector<std::uint64_t> seen(6000);
    std::ranges::generate(seen, [&] { return primes.next()->modulus()[0]; });
    std::ranges::sort(seen);
    CHECK(std::ranges::adjacent_find(seen) == seen.end());
  }
}

RationalPolynomial polynomial_of(std::initializer_list<fmpz> numerators, Index denominator) {
  return {std::span(numerators.begin(), numerators.size()), Integer(denominator)};
}

struct Structured {
  RationalPolynomials invariants;
  std::vector<RationalPart> parts;
  RationalMatrix form, matrix;
};

Structured structured(Random& random) {
  const RationalPolynomials factors{polynomial_of({0, 1}, 1), polynomial_of({-3, 2}, 2), polynomial_of({1, 0, 1}, 1),
                                    polynomial_of({-2, 0, 0, 1}, 1)};
  Structured result;
  result.invariants.assign(1 + below(random, 3), RationalPolynomial::monomial(0));
  for (const RationalPolynomial& g : factors) {
    RationalPart part{g, {}};
    Index e = result.parts.empty() && &g == &factors.back() ? 1 : below(random, g.degree() > 1 ? 3 : 4);
    for (auto f = result.invariants.rbegin(); f != result.invariants.rend() && e > 0; ++f, e -= below(random, 2)) {
      part.exponents.push_back(e);
      *f = *f * product_of(RationalPolynomials(e, g));
    }
    if (!part.exponents.empty()) result.parts.push_back(part);
  }
  std::erase_if(result.invariants, [](const RationalPolynomial& f) { return f.degree() == 0; });

  const Index n = sum(degrees_of(result.invariants));
  const RationalMatrix units = RationalMatrix::identity(n);
  result.form = RationalMatrix(n, n);
  Index start = 0;
  for (const RationalPolynomial& f : result.invariants) {
    for (Index t = 0; t < f.degree(); ++t) {
      if (t > 0) result.form.copy_row(start + t - 1, units, start + t);
      result.form.add_multiple(start + f.degree() - 1, Integer::copy_of(f.numerator(t)) * Integer(-1), f.denominator(),
                               units, start + t);
    }
    start += f.degree();
  }
  RationalMatrix s(n, n);
  while (flint_rank(s) < n) s = RationalMatrix(random_integers(random, n, n, 2));
  const RationalMatrix undone = inverse(s);
  CHECK(product(undone, s) == units);
  result.matrix = product(product(undone, result.form), s);
  return result;
}

void check_forms(const Structured& sample) {
  const auto& [invariants, parts, form, a] = sample;
  CHECK(invariant_factors(a) == invariants && minimal_polynomial(a) == invariants.back());
  CHECK(characteristic_polynomial(a) == product_of(invariants));
  CHECK(characteristic_polynomial(RationalMatrix(ScaledMatrix(a).numerators)).degree() == a.rows());
  const RationalMatrix generators = frobenius_generators(a, invariants);
  const RationalMatrix w = frobenius_basis(a, invariants, generators, CompanionFormat::right);
  CHECK(product(w, a) == product(form, w) && flint_rank(w) == a.rows());
  require_frobenius_form(a, invariants, generators);
  const RationalMatrix z = dual_basis(a, invariants, frobenius_generators(transposed(a), invariants));
  CHECK(product(a, z) == product(z, form) && flint_rank(z) == a.rows());
  const RationalIntertwiners centralizer(invariants, invariants);
  const RationalMatrix x = centralizer.basis_element(centralizer.dimension() / 2, z, w);
  CHECK(product(a, x) == product(x, a) && flint_rank(x) > 0);

  // The first block of the primary form belongs to the first part.
  const RationalMatrix first = gather_rows(primary_basis(a, invariants, w, parts, PrimaryBlock::jordan), Indices{0});
  CHECK(vector_minpoly(a, first) == parts[0].factor);
  const RationalMatrix nilpotent = evaluate(a, nilpotent_part(invariants.back()));
  CHECK(flint_rank(power(nilpotent, {{3}})) == 0);
  const RationalPolynomial rest = minimal_polynomial(signed_sum(a, -1, nilpotent));
  CHECK(gcd(rest, derivative(rest)).degree() == 0);
}

void check_iterates(const RationalMatrix& a, Random& random) {
  const Index n = a.rows();
  const RationalMatrix u = stacked(product(random_fractions(random, 1, n), a), random_fractions(random, 2, n));
  const auto algorithm = static_cast<KrylovAlgorithm>(below(random, 6));
  Indices expected(u.rows());
  RationalMatrix basis(0, n);
  for (Index j = 0; j < u.rows(); ++j) {
    for (RationalMatrix v = gather_rows(u, Indices{j}); flint_rank(stacked(basis, v)) > basis.rows();
         v = product(v, a)) {
      basis = stacked(basis, v);
      ++expected[j];
    }
  }
  CHECK(maximal_krylov_indices(a, u, algorithm) == expected && krylov_iterates(a, u, expected, algorithm) == basis);
  CHECK(sum(krylov_fraction(a, u).degrees) == basis.rows());
  const RationalKalman kalman = kalman_decomposition(a, gather_rows(u, Indices{0}), &u);
  CHECK(flint_rank(kalman.basis) == n && kalman.sizes[0] + kalman.sizes[1] == expected[0]);

  const Exponent k{{static_cast<std::uint64_t>(1 + below(random, 5 * n))}};
  RationalMatrix slow = a;
  for (std::uint64_t t = 1; t < k.magnitude[0]; ++t) slow = product(slow, a);
  CHECK(power(a, k) == slow && apply_power(a, k, u) == product(u, slow));
  if (flint_rank(a) == n) {
    CHECK(product(power(a, {k.magnitude, true}), slow) == RationalMatrix::identity(n));
  } else {
    CHECK(throws<SingularMatrix>([&] { power(a, {k.magnitude, true}); }));
    CHECK(left_kernel(a).rows() == n - flint_rank(a) && flint_rank(product(left_kernel(a), a)) == 0);
  }
}

TEST(rational_algorithms_agree_with_oracles) {
  for (Index round = 0; round < case_count(60); round += chosen_step()) {
    describe_case("round " + std::to_string(round));
    Random random(round);
    reset_cutoffs();
    if (round % 3 > 0) lower_cutoffs();
    set_num_threads(1 + static_cast<int>(round % 2));
    const Structured sample = structured(random);
    check_forms(sample);
    check_iterates(sample.matrix, random);
  }
}

TEST(rational_long_runs) {
  Events events;
  lower_cutoffs();
  for (Index round = 0; round < case_count(14); round += chosen_step()) {
    describe_case("round " + std::to_string(round));
    Random random(round);
    const Structured sample = structured(random);
    run_roughly(random, events, [&] { check_forms(sample); });
    run_roughly(random, events, [&] {
      Random same(round);
      check_iterates(sample.matrix, same);
    });
  }
  CHECK(events["resumed images"] > 0 && events["task of primes"] > 0);
}

TEST(garbled_images_are_not_plausible) {
  Random random(1);
  const RationalMatrix a(random_integers(random, 6, 6, 9));
  const RationalMatrix u(random_integers(random, 1, 6, 9));
  const RationalMatrix d = as_matrix(Integer(5));
  const std::shared_ptr<const Field> field = Field::make(65521);
  for (const Question& question : {Question{Topic::characteristic_polynomial, {d}, {0}},
                                   {Topic::invariant_factors, {d}, {0}},
                                   {Topic::vector_minpoly, {u, d}},
                                   {Topic::chain_polynomials, {u, d}},
                                   {Topic::iterates, {u}, {4, 0}},
                                   {Topic::value, {u}}}) {
    const Image image = answer(question, image_of(a.numerators, *field)).value_or(Image{});
    CHECK(is_plausible(image, question, a));
    add(image.values.at(image.values.rows - 1, 5), Matrix::identity(*field, 1));
    CHECK(!is_plausible(image, question, a));
  }
}

// The first primes of every list see the identity, which has other invariant factors and shorter chains.
TEST(unlucky_primes_are_not_believed) {
  for (const Index short_size : {0, 100}) {
    rational_cutoffs.short_primes_size = short_size;
    rational_cutoffs.entry_bits_per_row = 1e9;
    RationalMatrix a = RationalMatrix::identity(4);
    Integer bad(1);
    for (Primes primes : {Primes::for_matrix(a), Primes::witnesses()}) {
      for (Index i = 0; i < 50; ++i) fmpz_mul_ui(bad, bad, primes.next()->modulus()[0]);
    }
    fmpz_set(a.numerators.row(0) + 1, bad);
    const RationalPolynomial f = polynomial_of({-1, 1}, 1);
    const auto check_invariants = [&] {
      CHECK(invariant_factors(a) == RationalPolynomials{f, f, f * f} && minimal_polynomial(a) == f * f);
    };
    check_invariants();
    Random random(1);
    Events events;
    run_roughly(random, events, check_invariants);
    CHECK(maximal_krylov_indices(a, RationalMatrix::identity(4)) == Indices{2, 0, 1, 1});
    CHECK(row_rank_profile(signed_sum(a, -1, RationalMatrix::identity(4))) == Indices{0});
    require_frobenius_form(a, {f, f, f * f}, frobenius_generators(a, {f, f, f * f}));
  }
}

}  // namespace
}  // namespace sage_krylov::testing
