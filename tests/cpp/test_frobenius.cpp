#include "dense/entries.hpp"
#include "frobenius/division.hpp"
#include "frobenius/power.hpp"
#include "frobenius/sorted_generators.hpp"
#include "harness.hpp"
#include "krylov/chains.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

using enum FrobeniusAlgorithm;

// Only the invariant factors each divide the next and have companion blocks similar to `a`. So this check proves them.
std::vector<NtlPolynomial> certified_invariants(const Field& field, const NtlMatrix& a, FrobeniusAlgorithm algorithm) {
  const Matrix matrix = from_ntl(field, a);
  const FrobeniusForm form = frobenius_form(matrix, algorithm);
  CHECK(invariant_factors(matrix, algorithm) == form.invariants);
  std::vector<NtlPolynomial> chain;
  for (const Polynomial& f : form.invariants) {
    CHECK(f.degree() > 0 && NTL::IsOne(NTL::LeadCoeff(ntl(f))) != 0 &&
          (chain.empty() || NTL::divide(ntl(f), chain.back()) != 0));
    chain.push_back(ntl(f));
  }
  CHECK(characteristic_polynomial(matrix) == product_of(field, form.invariants));
  const NtlMatrix basis = ntl(form.basis);
  CHECK(rank(basis) == a.NumRows() && basis * a == companion_blocks(chain) * basis);
  return chain;
}

TEST(differential_frobenius) {
  for (Index seed = 0; seed < case_count(3000 / case_step); ++seed) {
    reset_cutoffs();
    if (seed % 4 != 0) lower_cutoffs();
    Random random(seed);
    const Field& field = *oracle_fields()[below(random, std::ssize(oracle_fields()))];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = below(random, seed % 50 == 1 ? 70 : 22);
    const std::vector<NtlPolynomial> chain = random_invariants(field, random, n);
    const NtlMatrix known = disguised(field, random, companion_blocks(chain));
    const NtlMatrix other = structured_matrix(field, random, n);
    for (const FrobeniusAlgorithm algorithm : {las_vegas, deterministic}) {
      CHECK(certified_invariants(field, known, algorithm) == chain);
      certified_invariants(field, other, algorithm);
    }
  }
}

// The forms are those of the unit vectors, so no round has improved them.
TEST(sorted_generators_have_the_invariant_factors_as_their_chains) {
  for (Index seed = 0; seed < case_count(2000 / case_step); ++seed) {
    Random random(seed);
    const Field& field = *oracle_fields()[below(random, std::ssize(oracle_fields()))];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = 1 + below(random, seed % 20 == 0 ? 70 : 25);
    const std::vector<NtlPolynomial> chain = random_invariants(field, random, n);
    const Matrix a = from_ntl(field, disguised(field, random, companion_blocks(chain)));
    const ChainForm form = Chains(DenseOperator(a), Supply::rows_of(Matrix::identity(field, n)), {}).form();
    const SortedGenerators sorted = sorted_generators(form);
    CHECK(sorted.krylov_bases <= NTL::NumBits(form.tails.rows - 1));
    const ChainForm result = Chains(ChainOperator(form), Supply::rows_of(sorted.vectors), {}).form();
    const Indices starts = offsets_of(result.lengths);
    CHECK(result.tails.rows == std::ssize(chain) && generators_by_division(result).has_value());
    for (Index j = 0; j < result.tails.rows; ++j) CHECK(ntl(result.order(j, starts)) == chain[chain.size() - 1 - j]);
  }
}

// A program on another processor takes other ways, and must get the same transformation.
TEST(the_transformation_does_not_depend_on_the_way) {
  for (Index seed = 0; seed < 300; seed += case_step) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = below(random, 40);
    const Matrix a = seed % 3 == 0 ? random.matrix(field, n, n) : from_ntl(field, structured_matrix(field, random, n));
    for (const FrobeniusAlgorithm algorithm : {fastest, deterministic}) {
      reset_cutoffs();
      const Matrix usual = frobenius_form(a, algorithm).basis;
      lower_cutoffs();
      frobenius_cutoffs.rounds_before_sorting = FrobeniusCutoffs().rounds_before_sorting;
      CHECK(equal(frobenius_form(a, algorithm).basis, usual));
    }
  }
}

TEST(powers_and_polynomials) {
  Random random(18);
  for (Index round = 0; round < 900; round += case_step) {
    if (round >= 300) lower_cutoffs();
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    const Index n = 1 + below(random, round < 300 ? 14 : 30);
    const NtlMatrix a = round < 600 ? structured_matrix(field, random, n) : ntl(random.matrix(field, n, n));
    const Matrix matrix = from_ntl(field, a);
    const Decomposition decomposition(matrix);
    // These two costs force repeated squaring and the Frobenius form in turn.
    frobenius_cutoffs.decomposition_products = round % 20 < 10 ? 1e9 : -1e9;
    const std::vector<std::uint64_t> k = {random.next() >> (2 + below(random, 62))};
    const NtlMatrix expected = NTL::power(a, static_cast<long>(k[0]));
    CHECK(ntl(power(matrix, {k})) == expected && ntl(power(matrix, {k}, &decomposition)) == expected);
    if (rank(expected) == n) {
      CHECK(ntl(power(matrix, {k, true})) == NTL::inv(expected));
    } else {
      CHECK(throws<SingularMatrix>([&] { power(matrix, {k, true}); }));
    }
    const Polynomial f(random.matrix(field, 1, below(random, 40)));
    NtlMatrix value(NTL::INIT_SIZE, n, n);
    for (Index t = f.degree(); t >= 0; --t) value = value * a + NTL::diag(n, ntl(f)[t]);
    const Matrix v = random.matrix(field, below(random, 4), n);
    CHECK(ntl(evaluate(matrix, f)) == value && ntl(decomposition.apply(f, v)) == ntl(v) * value);
    CHECK(ntl(decomposition.apply_transposed(f, v)) == ntl(v) * NTL::transpose(value));

    const NtlMatrix b = disguised(field, random, a);
    const NtlMatrix s = ntl(decomposition.similarity(Decomposition(from_ntl(field, b))));
    CHECK(rank(s) == n && s * a == b * s);
  }
}

#ifndef OVER_EXTENSIONS
TEST(every_3_by_3_matrix_over_gf2_and_gf3) {
  for (const Index p : {2, 3}) {
    const auto field = Field::make(p);
    for (Index code = 0; code < NTL::power_long(p, 9); code += chosen_step()) {
      use_field(*field, "matrix " + std::to_string(code));
      NtlMatrix a(NTL::INIT_SIZE, 3, 3);
      for (Index k = 0, rest = code; k < 9; ++k, rest /= p) a[k / 3][k % 3] = rest % p;
      CHECK(certified_invariants(*field, a, las_vegas) == certified_invariants(*field, a, deterministic));
    }
  }
}

TEST(unlucky_draws_fall_back_on_the_deterministic_algorithm) {
  const auto field = Field::make(65521);
  use_field(*field, "fallback");
  Random random(17);
  const NtlPolynomial f = random_monic(*field, random, 3);
  const Matrix a = from_ntl(*field, companion_blocks({f, f}));
  const NtlMatrix without_chance = ntl(frobenius_form(a, deterministic).basis);
  CHECK(ntl(frobenius_form(a).basis) != without_chance);
  // Each draw has one round more than the one before, so the default's last draw now has none.
  frobenius_cutoffs.rounds_per_draw = 1 - frobenius_cutoffs.draws;
  CHECK(ntl(frobenius_form(a).basis) == without_chance);
  CHECK(ntl(frobenius_form(a, las_vegas).basis) != without_chance);
}

// On band matrices, the number of transposing rounds would grow with the size.
TEST(the_deterministic_form_takes_a_logarithmic_number_of_bases) {
  const auto field = Field::make(65521);
  const Index n = 256;
  for (const Index distinct : {n, n / 3, Index{7}}) {
    use_field(*field, "band " + std::to_string(distinct));
    const Matrix a(*field, n, n);
    for (Index i = 0; i < n; ++i) set_entry(a, i, i, i % distinct);
    for (Index i = 0; i + 1 < n; ++i) set_entry(a, i + i % 2, i + 1 - i % 2, 1);
    CHECK(frobenius_form(a, deterministic).krylov_bases <= 4 + 8);
    certified_invariants(*field, ntl(a), deterministic);
  }
}
#endif

}  // namespace
}  // namespace sage_krylov::testing
