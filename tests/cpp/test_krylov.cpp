#include "dense/entries.hpp"
#include "dense/product.hpp"
#include "frobenius/frobenius.hpp"
#include "harness.hpp"
#include "krylov/chain_lift.hpp"
#include "krylov/kalman.hpp"
#include "krylov/pencil.hpp"
#include "krylov/spanning_chain.hpp"
#include "runtime/job.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

using enum KrylovAlgorithm;

void check_all_algorithms(const Field& field, Random& random, Index n) {
  const NtlMatrix a = structured_matrix(field, random, n);
  const NtlMatrix u = below(random, 5) == 0
                          ? NTL::diag(n, NtlElement(1))
                          : awkward_vectors(field, random, a, below(random, 2 + below(random, n + 4)));
  const Indices indices = slow_indices(a, u);
  const NtlMatrix basis = slow_iterates(a, u, indices);
  Indices counts(u.NumRows());
  for (Index& count : counts) count = below(random, below(random, 6) == 0 ? 2 * n + 3 : 4);
  const NtlMatrix iterates = slow_iterates(a, u, counts);

  const Matrix matrix = from_ntl(field, a);
  const Matrix vectors = from_ntl(field, u);
  for (const KrylovAlgorithm algorithm : {fastest, naive, keller_gehrig, polynomial, hybrid, compressed}) {
    const KrylovBasis result = maximal_krylov_basis(matrix, vectors, algorithm);
    CHECK(result.indices == indices && ntl(result.basis) == basis);
    CHECK(maximal_krylov_indices(matrix, vectors, algorithm) == indices);
    CHECK(ntl(krylov_iterates(matrix, vectors, counts, algorithm)) == iterates);
  }
}

// With SAGE_KRYLOV_CASES=100000, this and its namesake for the Frobenius form are the long differential test.
TEST(differential_krylov) {
  for (Index seed = 0; seed < case_count(1000 / case_step); ++seed) {
    reset_cutoffs();
    if (seed % 4 != 0) lower_cutoffs();
    Random random(seed);
    const Field& field = *oracle_fields()[below(random, std::ssize(oracle_fields()))];
    use_field(field, "seed " + std::to_string(seed));
    check_all_algorithms(field, random, below(random, seed % 50 == 1 ? 60 : 20));
  }
}

// A T that is row reduced, has a determinant of the degree of the orbit and has such an S generates all the relations.
TEST(fractions_by_iteration_and_by_the_pencil) {
  for (Index seed = 0; seed < 600; seed += case_step) {
    if (seed >= 100) lower_cutoffs();
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = below(random, 30);
    const NtlMatrix a = structured_matrix(field, random, n);
    const NtlMatrix u = awkward_vectors(field, random, a, below(random, 2 + below(random, n + 4)));
    const Matrix matrix = from_ntl(field, a);
    const Matrix vectors = from_ntl(field, u);
    for (const auto& [s, t] : {krylov_fraction(matrix, vectors), pencil_fraction(matrix, vectors)}) {
      NtlMatrix leading(NTL::INIT_SIZE, t.rows(), t.rows());
      for (Index j = 0; j < t.rows(); ++j) {
        CHECK(s.lengths()[j] < t.lengths()[j]);
        leading[j] = ntl(t.row(j))[t.lengths()[j] - 1];
      }
      CHECK(rank(leading) == vectors.rows && sum(t.lengths()) - t.rows() == sum(slow_indices(a, u)));
      for (Index degree = 0; degree < t.length(); ++degree) {
        NtlMatrix rest = ntl(t.coefficient(degree)) * u + ntl(s.coefficient(degree)) * a;
        if (degree > 0) rest -= ntl(s.coefficient(degree - 1));
        CHECK(NTL::IsZero(rest) != 0);
      }
    }
  }
}

TEST(spanning_chains_are_recognised) {
  Index found = 0;
  Index completed = 0;
  // Few cases need a second coordinate, so this test needs more than a long step would leave it.
  for (Index seed = 0; seed < 1000; seed += std::min<Index>(case_step, 3)) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = 1 + below(random, 12);
    const NtlMatrix a = seed % 3 == 0 ? structured_matrix(field, random, n) : ntl(random.matrix(field, n, n));
    const Matrix v = random.matrix(field, 1, n);
    const Matrix matrix = from_ntl(field, a);
    const bool spans = slow_indices(a, ntl(v))[0] == n;
    // Any matrix is the form of n chains of the length 1.
    const std::optional<SpanningChain> chain = spanning_chain({Indices(n, 1), Matrix(ConstView(matrix))}, v);
    CHECK(chain.has_value() == spans);
    if (!chain) continue;
    ++(chain->by_last_coordinate ? found : completed);
    CHECK(ntl(chain->chain.dropped) == slow_iterates(a, ntl(v), Indices{n}));
    CHECK(NTL::IsZero(ntl(chain->order.coefficients()) * slow_iterates(a, ntl(v), Indices{n + 1})) != 0);
    CHECK(chain->order.degree() == n && chain->order == chain->order.monic());
  }
  CHECK(found > completed && completed > 0);
}

// The forms have chains of any lengths, and K need not be invertible.
TEST(both_lifts_agree_with_the_plain_product) {
  Index by_values = 0;
  for (Index seed = 0; seed < 400; seed += case_step) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    krylov_cutoffs.joint_steps = 1 + below(random, 3);
    krylov_cutoffs.lifted_cols = 1 + below(random, 20);
    ChainForm form{Indices(1 + below(random, 5)), {}};
    for (Index& length : form.lengths) length = 1 + below(random, 1 + seed % 8);
    const Index n = sum(form.lengths);
    const Index b = std::ssize(form.lengths);
    form.tails = random.matrix(field, b, n);
    DroppedChains chains{Indices(1 + below(random, 3)), {}, Matrix(field, 0, b)};
    chains.firsts = random.matrix(field, std::ssize(chains.lengths), n);
    for (Index i = 0; i < chains.firsts.rows; ++i) {
      chains.lengths[i] = 1 + below(random, 30);
      chains.dropped = stacked(chains.dropped, dropped_coordinates(form, chains.firsts.row(i), chains.lengths[i]));
    }
    const Matrix iterates = iterate(ChainOperator(form), chains.firsts, chains.lengths);
    CHECK(equal(chains.dropped, gather_cols(iterates, chain_ends(form.lengths))));
    const Matrix k = random.matrix(field, n, n);
    const NtlMatrix expected = ntl(iterates) * ntl(k);
    CHECK(ntl(lift_by_series(form, k, chains)) == expected);
    if (!field.has_elements(std::max<Index>(3, largest(form.lengths) + 1))) continue;
    ++by_values;
    CHECK(ntl(lift_by_values(form, k, chains)) == expected);
  }
  CHECK(by_values > 0);
}

// One chain is long. In half of the cases a second one is, so that the whole space must be compressed after all.
TEST(short_chains_after_a_long_one) {
  lower_cutoffs();
  krylov_cutoffs.probe_length = 6;
  Index direct = 0;
  Index compressed_again = 0;
  for (Index seed = 0; seed < 60; seed += std::min<Index>(case_step, 3)) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed / 2 % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    std::vector<NtlPolynomial> chain(24, random_monic(field, random, 1));
    chain.insert(chain.end(), 1 + seed % 2, chain[0] * random_monic(field, random, 12));
    const NtlMatrix a = disguised(field, random, companion_blocks(chain));
    const Matrix u = random.matrix(field, 30, a.NumRows());
    PhaseLog log;
    const Job job(&log);
    const KrylovBasis result = maximal_krylov_basis(from_ntl(field, a), u);
    CHECK(result.indices == slow_indices(a, ntl(u)) && ntl(result.basis) == slow_iterates(a, ntl(u), result.indices));
    direct += log.text.ends_with("after the first chain;") ? 1 : 0;
    compressed_again += log.text.find("after the first chain;compression;") != std::string::npos ? 1 : 0;
    const FrobeniusForm form = frobenius_form(from_ntl(field, a));
    CHECK(rank(ntl(form.basis)) == a.NumRows() && ntl(form.basis) * a == companion_blocks(chain) * ntl(form.basis));
  }
  CHECK(direct > 0 && compressed_again > 0);
}

TEST(recurrences_by_rows_and_by_the_library) {
  for (Index seed = 0; seed < 300; seed += case_step) {
    Random random(seed);
    const Field& field = *oracle_fields()[seed % std::ssize(oracle_fields())];
    use_field(field, "seed " + std::to_string(seed));
    const Index n = 1 + below(random, 20);
    const NtlMatrix a = structured_matrix(field, random, n);
    const Matrix iterates = from_ntl(field, slow_iterates(a, awkward_vectors(field, random, a, 1), Indices{2 * n}));
    const Matrix terms = transposed(iterates.col_range(below(random, n), 1));
    polymat_cutoffs.recurrence_squarings = 0;
    const Polynomial expected = recurrence_polynomial(terms);
    polymat_cutoffs.recurrence_squarings = 1e9;
    CHECK(recurrence_polynomial(terms) == expected);
  }
}

TEST(fraction_minimal_polynomial_and_kalman) {
  lower_cutoffs();
  Random random(16);
  for (Index round = 0; round < 200; round += case_step) {
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    const Index n = below(random, 16);
    const NtlMatrix a = structured_matrix(field, random, n);
    const Matrix matrix = from_ntl(field, a);
    const Matrix b = from_ntl(field, awkward_vectors(field, random, a, 2));
    const Matrix c = from_ntl(field, awkward_vectors(field, random, NTL::transpose(a), 2));
    CHECK(vector_minpoly(matrix, b.row(0)) == krylov_fraction(matrix, b.row(0)).denominator.entry(0, 0).monic());

    const Kalman kalman = kalman_decomposition(matrix, b, c);
    const Indices starts = offsets_of(kalman.sizes);
    const NtlMatrix basis = ntl(kalman.basis);
    CHECK(rank(basis) == n && starts[2] == sum(slow_indices(a, ntl(b))));
    CHECK(kalman.sizes[1] + kalman.sizes[3] == sum(slow_indices(NTL::transpose(a), ntl(c))));
    if (n == 0) continue;
    const Matrix form = from_ntl(field, basis * a * NTL::inv(basis));
    for (const auto& [i, j] : {Swap{0, 1}, Swap{0, 2}, Swap{0, 3}, Swap{1, 2}, Swap{1, 3}, Swap{2, 1}, Swap{2, 3}}) {
      CHECK(is_zero(form.block(starts[i], starts[j], kalman.sizes[i], kalman.sizes[j])));
    }
    CHECK(is_zero(from_ntl(field, ntl(b) * NTL::inv(basis)).cols_from(starts[2])));
    const Matrix outputs = product(kalman.basis, transposed(c));
    CHECK(is_zero(outputs.row_range(0, starts[1])) && is_zero(outputs.row_range(starts[2], kalman.sizes[2])));
  }
}

#ifndef OVER_EXTENSIONS
TEST(krylov_with_the_usual_block_sizes) {
  dense_cutoffs.binary.compression_bytes = dense_cutoffs.word.compression_bytes = krylov_cutoffs.compression_weight = 0;
  Random random(14);
  for (const std::uint64_t p : {2, 3, 65521}) {
    const auto field = Field::make(p);
    use_field(*field, "large");
    check_all_algorithms(*field, random, 150);
  }
}

std::string phases_of(ConstView a, ConstView u, KrylovAlgorithm algorithm) {
  PhaseLog log;
  const Job job(&log);
  maximal_krylov_basis(a, u, algorithm);
  return log.text;
}

TEST(each_name_runs_its_algorithm) {
  dense_cutoffs.binary.compression_bytes = dense_cutoffs.word.compression_bytes = krylov_cutoffs.compression_weight = 0;
  krylov_cutoffs.series_lift_weight = 1e9;
  const auto field = Field::make(65521);
  const Matrix a = Random(15).matrix(*field, 200, 200);
  const Matrix identity = Matrix::identity(*field, 200);
  const std::string paper = "kernel basis of the pencil;Hermite diagonal;series expansion;";
  const std::string compression = "compression;iteration in the compressed module;return to the original basis;";
  CHECK(phases_of(a, a.row(0), polynomial) == paper && phases_of(a, a.row(0), hybrid) == paper);
  CHECK(phases_of(a, identity, hybrid) == "Keller-Gehrig doubling;" + paper + "final merge;");
  CHECK(phases_of(identity, identity, hybrid) == "Keller-Gehrig doubling;");
  CHECK(phases_of(a, a.row(0), keller_gehrig) == "Keller-Gehrig doubling;");
  CHECK(phases_of(a, a.row(0), naive) == "naive iteration;");
  CHECK(phases_of(identity, a.row(0), compressed) == compression);
  CHECK(phases_of(a, a.row(0), fastest) == "direct iteration;" + compression);
  CHECK(phases_of(identity, a.row(0), fastest) == "direct iteration;");
  krylov_cutoffs.series_lift_weight = 0;
  CHECK(phases_of(a, a.row(0), compressed).ends_with("return to the original basis by values;"));
  polymat_cutoffs.evaluation_length = 2;
  CHECK(phases_of(a, a.row(0), compressed).ends_with("return to the original basis by series;"));
}
#endif

}  // namespace
}  // namespace sage_krylov::testing
