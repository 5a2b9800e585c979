#include "dense/echelon.hpp"
#include "dense/elimination/lu.hpp"
#include "dense/product.hpp"
#include "harness.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

TEST(rank_profile_relations_and_kernel) {
  Random random(5);
  for (Index round = 0; round < 200; round += case_step) {
    if (round >= 40) lower_cutoffs();
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    const Index n = below(random, round < 40 ? 100 : 25);
    const NtlMatrix a = structured_matrix(field, random, n);
    const Matrix rows = from_ntl(field, awkward_vectors(field, random, a, below(random, 2 * n + 2)) * a);

    Span span;
    Echelon echelon(field, n);
    Indices profile;
    for (Index first = 0, count = 0; first < rows.rows; first += count) {
      count = 1 + below(random, rows.rows - first);
      echelon.insert(random.matrix(field, 2, n));
      echelon.truncate(std::ssize(profile));
      const ConstView batch = rows.row_range(first, count);
      const Echelon::Outcome outcome = echelon.insert(batch);
      Indices kept;
      for (Index i = 0; i < count; ++i) {
        if (span.grows_by(ntl(batch.row(i))[0])) kept.push_back(i);
      }
      CHECK(outcome.kept == kept);
      for (const Index i : kept) profile.push_back(first + i);
      CHECK(ntl(echelon.combinations(outcome.relations)) * ntl(gather_rows(rows, profile)) ==
            ntl(gather_rows(batch, outcome.dependent)));
    }
    CHECK(row_rank_profile(rows) == profile);
    const auto [form, pivots] = reduced_echelon_form(transposed(rows));
    const Index count = std::ssize(pivots);
    CHECK(pivots == profile && is_zero(form.rows_from(count)));
    CHECK(ntl(transposed(form.row_range(0, count))) * ntl(gather_rows(rows, profile)) == ntl(rows));
    const NtlMatrix kernel = ntl(left_kernel(rows));
    CHECK(rank(kernel) == rows.rows - std::ssize(profile) && NTL::IsZero(kernel * ntl(rows)) != 0);
    const NtlMatrix reachable = ntl(random.matrix(field, 3, rows.rows)) * ntl(rows);
    const std::optional<Matrix> x = solve_left(rows, from_ntl(field, reachable));
    CHECK(x && ntl(*x) * ntl(rows) == reachable &&
          ntl(gather_cols(*x, profile)) * ntl(gather_rows(rows, profile)) == reachable);
    CHECK(solve_left(rows, Matrix::identity(field, n)).has_value() == (count == n));
  }
}

TEST(lu_factors_of_any_shape_and_rank) {
  Random random(8);
  for (Index round = 0; round < 200; round += case_step) {
    if (round >= 30) lower_cutoffs();
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    const Index n = below(random, round < 30 ? 100 : 25);
    const NtlMatrix square = structured_matrix(field, random, n);
    const Matrix a = from_ntl(field, awkward_vectors(field, random, square, below(random, 2 * n + 2)) * square);
    const Matrix lu{ConstView(a)};
    const Indices order = factor_lu(lu);
    const auto [lower, upper] = lu_factors(lu);
    CHECK(ntl(lower) * ntl(upper) == ntl(gather_cols(a, order)));
    for (Index i = 0; i < std::min(a.rows, n); ++i)
      CHECK(last_nonzero(lower.row(i)) <= i && first_nonzero(upper.row(i)) == i);
  }
}

TEST(solving) {
  Random random(6);
  for (Index round = 0; round < 200; round += case_step) {
    if (round >= 30) lower_cutoffs();
    const Field& field = *oracle_fields()[round % std::ssize(oracle_fields())];
    use_field(field, "round " + std::to_string(round));
    const Index n = below(random, round < 30 ? 100 : 25);
    const NtlMatrix a = structured_matrix(field, random, n);
    CHECK(ntl(determinant(from_ntl(field, a)))[0][0] == NTL::determinant(a));
    if (rank(a) < n) {
      CHECK(throws<SingularMatrix>([&] { inverse(from_ntl(field, a)); }));
      continue;
    }
    const Echelon echelon = Echelon::of_invertible(from_ntl(field, a));
    const Matrix x = random.matrix(field, below(random, 40), n);
    CHECK(ntl(echelon.divide_right(x)) * a == ntl(x));
    CHECK(a * ntl(echelon.divide_left(transposed(x))) == NTL::transpose(ntl(x)));
  }
}

}  // namespace
}  // namespace sage_krylov::testing
