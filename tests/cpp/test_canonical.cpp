#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include <algorithm>

#include "canonical/centralizer.hpp"
#include "canonical/multiples.hpp"
#include "canonical/primary.hpp"
#include "polymat/factoring.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

NtlMatrix value_at(const NtlMatrix& a, const NtlPolynomial& f) {
  NtlMatrix value(NTL::INIT_SIZE, a.NumRows(), a.NumRows());
  for (Index t = NTL::deg(f); t >= 0; --t) value = value * a + NTL::diag(a.NumRows(), f[t]);
  return value;
}

// Calls the test with matrices of sizes below the bound that have many invariant factors, and many repeated factors.
void for_each_matrix(Index count, Index bound,
                     const std::function<void(const NtlMatrix&, const Decomposition&, Random&)>& test) {
  for (Index seed = 0; seed < count; seed += case_step) {
    reset_cutoffs();
    if (seed % 3 != 0) lower_cutoffs();
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    std::vector<NtlPolynomial> blocks = random_invariants(field, random, below(random, bound));
    if (seed % 4 == 0)
      blocks = {NTL::power(random_monic(field, random, 1 + below(random, 3)), 1 + below(random, bound / 3))};
    const NtlMatrix a = disguised(field, random, companion_blocks(blocks));
    test(a, Decomposition(from_ntl(field, a)), random);
  }
}

TEST(primary_and_jordan_forms) {
  for_each_matrix(600, 22, [](const NtlMatrix& a, const Decomposition& decomposition, Random& random) {
    PrimaryParts parts = primary_parts(decomposition.invariants());
    if (!parts.empty()) std::swap(parts[0], parts[below(random, std::ssize(parts))]);
    std::vector<NtlPolynomial> divisors;
    std::vector<NtlPolynomial> factors;
    std::vector<Swap> ones;
    Index start = 0;
    for (const auto& [factor, exponents] : parts) {
      CHECK(NTL::DetIrredTest(ntl(factor)) != 0 && std::ranges::is_sorted(exponents, std::greater()));
      for (const Index e : exponents) {
        divisors.push_back(NTL::power(ntl(factor), e));
        factors.insert(factors.end(), e, ntl(factor));
        for (Index t = factor.degree(); t < e * factor.degree(); ++t) ones.emplace_back(start + t, factor.degree());
        start += e * factor.degree();
      }
    }
    NtlMatrix jordan = companion_blocks(factors);
    for (const auto& [row, distance] : ones) jordan[row][row - distance] = 1;
    const NtlMatrix first = ntl(primary_basis(decomposition, parts, PrimaryBlock::companion));
    const NtlMatrix second = ntl(primary_basis(decomposition, parts, PrimaryBlock::jordan));
    CHECK(rank(first) == a.NumRows() && first * a == companion_blocks(divisors) * first);
    CHECK(rank(second) == a.NumRows() && second * a == jordan * second);
    const NtlMatrix nilpotent = value_at(a, ntl(nilpotent_part(decomposition.minimal_polynomial())));
    CHECK(second * nilpotent == (jordan - companion_blocks(factors)) * second);
  });
}

// The dimension is that of the null space of X -> A X - X B.
void check_intertwiners(const NtlMatrix& a, const NtlMatrix& b, const Intertwiners& intertwiners, Index dimension) {
  const Index n = a.NumRows();
  const Index m = b.NumRows();
  NtlMatrix basis(NTL::INIT_SIZE, dimension, n * m);
  NtlMatrix equations(NTL::INIT_SIZE, n * m, n * m);
  for (Index number = 0; number < dimension; ++number) {
    const NtlMatrix x = ntl(intertwiners.basis_element(number));
    CHECK(a * x == x * b);
    for (Index k = 0; k < n * m; ++k) basis[number][k] = x[k / m][k % m];
  }
  for (Index k = 0; k < n * m; ++k) {
    for (Index t = 0; t < n; ++t) equations[k][t * m + k % m] += a[t][k / m];
    for (Index t = 0; t < m; ++t) equations[k][k / m * m + t] -= b[k % m][t];
  }
  CHECK(rank(basis) == dimension && rank(equations) == n * m - dimension);
  CHECK(throws<std::invalid_argument>([&] { static_cast<void>(intertwiners.basis_element(dimension)); }));
}

TEST(centralizers_and_intertwiners) {
  for_each_matrix(200, 8, [](const NtlMatrix& a, const Decomposition& of_a, Random& random) {
    check_intertwiners(a, a, Centralizer(of_a), centralizer_dimension(of_a.invariants()));
    const Field& field = *of_a.basis().field;
    std::vector<NtlPolynomial> blocks = random_invariants(field, random, below(random, 5));
    for (const Polynomial& f : of_a.invariants()) {
      if (below(random, 2) == 0) blocks.push_back(ntl(f) * random_monic(field, random, below(random, 2)));
    }
    const NtlMatrix b = disguised(field, random, companion_blocks(blocks));
    const Decomposition of_b(from_ntl(field, b));
    check_intertwiners(a, b, Intertwiners(of_a, of_b), intertwiner_dimension(of_a.invariants(), of_b.invariants()));
  });
}

TEST(polynomials_that_give_a_vector_or_a_matrix) {
  for_each_matrix(400, 14, [](const NtlMatrix& given, const Decomposition& decomposition, Random& random) {
    const Field& field = *decomposition.basis().field;
    const Index n = given.NumRows();
    const NtlPolynomial f = random_monic(field, random, below(random, 20));
    const auto found = polynomial_for_matrix(decomposition, from_ntl(field, value_at(given, f)));
    CHECK(found && ntl(found->remainder) == f % ntl(decomposition.minimal_polynomial()));
    for (const bool is_transposed : {false, true}) {
      const NtlMatrix a = is_transposed ? NTL::transpose(given) : given;
      NtlMatrix u = awkward_vectors(field, random, a, 2);
      if (below(random, 2) == 0) u[1] = u[0] * value_at(a, f);
      const Matrix vectors = from_ntl(field, u);
      const Indices indices = slow_indices(a, u);
      const auto g = polynomial_for_vector(decomposition, vectors.row(0), vectors.row(1), is_transposed);
      CHECK(g.has_value() == (indices[1] == 0));
      CHECK(!g || (g->modulus.degree() == indices[0] && u[0] * value_at(a, ntl(g->remainder)) == u[1]));
      CHECK(!g || n == 0 || NTL::IsZero(u[0] * value_at(a, ntl(g->modulus))) != 0);
    }
  });
}

// Here the library factors only the smallest pieces, and many factors have equal degrees.
TEST(factoring_in_steps) {
  Index by_matrix = 0;
  for (Index seed = 0; seed < 200; seed += case_step) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    polymat_cutoffs.factoring_cycles = seed % 3 == 0 ? 3e4 : 0;
    polymat_cutoffs.berlekamp_cycles = seed % 5 < 2 ? 0 : 1e99;
    NtlPolynomial f(1);
    for (Index i = 0; i < 8; ++i) f *= random_monic(field, random, 1 + below(random, 7));
    for (const auto& part : squarefree_parts(from_ntl(field, f))) {
      PhaseLog log;
      const Job job(&log);
      const Polynomials factors = irreducible_factors(part.factor);
      by_matrix += log.text.find("Berlekamp") != std::string::npos ? 1 : 0;
      CHECK(product_of(field, factors) == part.factor);
      for (const Polynomial& factor : factors) CHECK(NTL::DetIrredTest(ntl(factor)) != 0);
    }
  }
  CHECK(by_matrix > 0);
}

}  // namespace
}  // namespace sage_krylov::testing
