// The bases and the normal forms of polynomial matrices, against Mulders and Storjohann's row operations in NTL.
#include <algorithm>
#include <set>

#include "dense/entries.hpp"
#include "harness.hpp"
#include "polymat/approximant_basis.hpp"
#include "polymat/determinant.hpp"
#include "polymat/division.hpp"
#include "polymat/hermite_form.hpp"
#include "polymat/interpolant_basis.hpp"
#include "polymat/invariant_factors.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/minimal_recurrence.hpp"
#include "polymat/popov_form.hpp"
#include "polymat/product.hpp"
#include "polymat/rank.hpp"
#include "polymat/relation_basis.hpp"
#include "polymat/series.hpp"
#include "structured.hpp"
// Last, for FLINT's macros.
#include "polymat/flint.hpp"

namespace sage_krylov::testing {
namespace {

using NtlRow = NTL::Vec<NtlPolynomial>;
constexpr Index far = 1000000;

// It is -1 for a zero row.
Index pivot_of(const NtlRow& row, IndexSpan shift) {
  Index pivot = -1;
  for (Index j = 0; j < row.length(); ++j) {
    if (NTL::IsZero(row[j]) != 0) continue;
    if (pivot < 0 || NTL::deg(row[j]) + shift[j] >= NTL::deg(row[pivot]) + shift[pivot]) pivot = j;
  }
  return pivot;
}

// Returns whether the row has changed.
bool reduce_at(NtlRow& row, const NtlRow& other, Index j) {
  const NtlPolynomial quotient = row[j] / other[j];
  for (Index k = 0; k < row.length(); ++k) row[k] -= quotient * other[k];
  return NTL::IsZero(quotient) == 0;
}

NtlPolyMatrix slow_popov(const NtlPolyMatrix& a, IndexSpan shift) {
  std::vector<NtlRow> by_pivot(a.NumCols());
  for (Index i = 0; i < a.NumRows(); ++i) {
    NtlRow row = a[i];
    for (Index j = pivot_of(row, shift); j >= 0; j = pivot_of(row, shift)) {
      if (by_pivot[j].length() == 0 || !reduce_at(row, by_pivot[j], j)) NTL::swap(row, by_pivot[j]);
    }
  }
  NtlPolyMatrix form(NTL::INIT_SIZE, 0, a.NumCols());
  for (Index j = 0; j < a.NumCols(); ++j) {
    NtlRow& row = by_pivot[j];
    for (bool changed = row.length() > 0; std::exchange(changed, false);) {
      for (Index k = 0; k < a.NumCols(); ++k)
        changed |= k != j && by_pivot[k].length() > 0 && reduce_at(row, by_pivot[k], k);
    }
    if (row.length() == 0) continue;
    const NtlElement scale = NTL::inv(NTL::LeadCoeff(row[j]));
    for (NtlPolynomial& f : row) f *= scale;
    form.SetDims(form.NumRows() + 1, a.NumCols());
    form[form.NumRows() - 1] = row;
  }
  return form;
}

// The relations are the rows of the module of [F, I; M, 0] whose left part is zero. M may have any number of rows.
NtlPolyMatrix slow_relations(const PolyMatrix& f, const PolyMatrix& m, IndexSpan shift) {
  const Field& field = f.field();
  const PolyMatrix right = stacked(PolyMatrix::identity(field, f.rows()), PolyMatrix::zero(field, m.rows(), f.rows()));
  Indices extended(f.cols(), far * far);
  extended.insert(extended.end(), shift.begin(), shift.end());
  const NtlPolyMatrix all =
      slow_popov(ntl(transposed(stacked(transposed(stacked(f, m)), transposed(right)))), extended);
  Index count = 0;
  while (count < all.NumRows() && pivot_of(all[all.NumRows() - 1 - count], extended) >= f.cols()) ++count;
  return ntl(
      col_range(select_rows(from_ntl(field, all), index_range(all.NumRows() - count, count)), f.cols(), f.rows()));
}

// Expands along the first row.
NtlPolynomial slow_determinant(const NtlPolyMatrix& a, const Indices& cols) {
  NtlPolynomial total(cols.empty() ? 1 : 0);
  for (Index k = 0; k < std::ssize(cols); ++k) {
    Indices others = cols;
    others.erase(others.begin() + k);
    const NtlPolynomial& entry = a[a.NumRows() - std::ssize(cols)][cols[k]];
    if (NTL::IsZero(entry) == 0) total += entry * slow_determinant(a, others) * (k % 2 == 0 ? 1 : -1);
  }
  return total;
}

bool is_unimodular(const PolyMatrix& u) {
  return slow_popov(ntl(u), Indices(u.cols(), 0)) == ntl(PolyMatrix::identity(u.field(), u.rows()));
}

PolyMatrix diagonal_matrix(const Field& field, const std::vector<NtlPolynomial>& entries, Index rows, Index cols) {
  NtlPolyMatrix a(NTL::INIT_SIZE, rows, cols);
  for (Index i = 0; i < std::ssize(entries); ++i) a[i][i] = entries[i];
  return from_ntl(field, a);
}

PolyMatrix unimodular(const Field& field, Random& random, Index n) {
  NtlPolyMatrix u = ntl(PolyMatrix::identity(field, n));
  for (Index count = n > 1 ? below(random, 3 * n) : 0; count > 0; --count) {
    const Index i = below(random, n);
    const Index k = (i + 1 + below(random, n - 1)) % n;
    const NtlPolynomial factor = random_monic(field, random, below(random, 3));
    for (Index j = 0; j < n; ++j) u[i][j] += factor * u[k][j];
    if (below(random, 2) == 0) NTL::swap(u[i], u[k]);
  }
  return from_ntl(field, u);
}

// Dense, with unbalanced rows or columns, of low rank, triangular, or a disguised diagonal with repeated factors.
PolyMatrix awkward_matrix(const Field& field, Random& random, Index rows, Index cols) {
  const Index length = 1 + below(random, 7);
  const Index inner = below(random, 1 + std::min(rows, cols));
  std::vector<NtlPolynomial> diagonal;
  switch (below(random, 7)) {
    case 0: return random_poly_matrix(field, random, rows, cols, 20);
    case 1: return transposed(random_poly_matrix(field, random, cols, rows, 20));
    case 2:
      return product(random_poly_matrix(field, random, rows, inner, 6),
                     random_poly_matrix(field, random, inner, cols, 3));
    case 3: return {random.matrix(field, rows * length, cols), Indices(rows, length)};
    case 4: {
      NtlPolyMatrix triangle = ntl(random_poly_matrix(field, random, rows, cols, 12));
      for (Index i = 0; i < rows; ++i) {
        for (Index j = 0; j < std::min(i, cols); ++j) triangle[i][j] = 0;
      }
      return below(random, 2) == 0 || rows != cols ? from_ntl(field, triangle) : transposed(from_ntl(field, triangle));
    }
    default:
      for (Index i = 0; i < std::min(rows, cols); ++i)
        diagonal.push_back(random_monic(field, random, below(random, 2)) << below(random, 3));
      return product(product(unimodular(field, random, rows), diagonal_matrix(field, diagonal, rows, cols)),
                     unimodular(field, random, cols));
  }
}

// Uniform, narrow, a staircase with steps of any height, or in clusters that lie far apart.
Indices awkward_shift(Random& random, Index count) {
  const Index kind = below(random, 5);
  const Index step = below(random, 2) == 0 ? below(random, 60) - 30 : far;
  Indices shift(count, -3);
  for (Index j = 0; j < count && kind > 0; ++j)
    shift[j] = kind == 1 ? below(random, 9) : kind == 2 ? j * step : below(random, 3) * step + below(random, 5);
  return shift;
}

// Checks both forms of a basis against the expected Popov form.
void check_forms(const std::function<CompactMatrix(Form)>& compute, IndexSpan shift, const NtlPolyMatrix& expected) {
  CHECK(ntl(by_rows(compute(Form::popov))) == expected);
  const NtlPolyMatrix weak = ntl(by_rows(compute(Form::weak_popov)));
  CHECK(slow_popov(weak, shift) == expected && weak.NumRows() == expected.NumRows());
  for (Index i = 0; i < weak.NumRows(); ++i) CHECK(pivot_of(weak[i], shift) == pivot_of(expected[i], shift));
  const NtlPolyMatrix reduced = ntl(by_rows(compute(Form::reduced)));
  std::set<Index> pivots;
  for (Index i = 0; i < reduced.NumRows(); ++i) CHECK(pivots.insert(pivot_of(reduced[i], shift)).second);
  CHECK(slow_popov(reduced, shift) == expected && !pivots.contains(-1));
}

// Returns the form, after checking its transformation.
CompactMatrix checked(const PolyMatrix& a, RowForm result) {
  PolyMatrix form = by_rows(std::move(result.form));
  const PolyMatrix padded = stacked(form, PolyMatrix::zero(a.field(), a.rows() - form.rows(), a.cols()));
  CHECK(multiply(ntl(result.transformation), ntl(a)) == ntl(padded) && is_unimodular(result.transformation));
  return {std::move(form)};
}

TEST(approximant_and_interpolant_bases_in_normal_form) {
  for_each_case(20, 300, [](const Field& field, Random& random) {
    const PolyMatrix f = awkward_matrix(field, random, below(random, 6), below(random, 4));
    const Indices shift = awkward_shift(random, f.rows());
    const Indices orders = unbalanced(random, f.cols(), 45);
    const Matrix points = random.matrix(field, 1, sum(orders));
    const NtlMatrix values = ntl(points);
    std::vector<NtlPolynomial> powers(f.cols(), NtlPolynomial(1));
    std::vector<NtlPolynomial> with_roots = powers;
    for (Index j = 0, next = 0; j < f.cols(); ++j) {
      powers[j] <<= orders[j];
      for (Index t = 0; t < orders[j]; ++t) with_roots[j] = (with_roots[j] << 1) - with_roots[j] * values[0][next++];
    }
    check_forms([&](Form form) { return minimal_approximant_basis(f, orders, shift, form); }, shift,
                slow_relations(f, diagonal_matrix(field, powers, f.cols(), f.cols()), shift));
    check_forms([&](Form form) { return minimal_interpolant_basis(f, points, orders, shift, form); }, shift,
                slow_relations(f, diagonal_matrix(field, with_roots, f.cols(), f.cols()), shift));
  });
}

TEST(null_spaces_and_relation_bases_in_normal_form) {
  for_each_case(21, 300, [](const Field& field, Random& random) {
    const PolyMatrix f = awkward_matrix(field, random, below(random, 7), below(random, 4));
    const PolyMatrix m = awkward_matrix(field, random, f.cols(), f.cols());
    const Indices shift = awkward_shift(random, f.rows());
    check_forms([&](Form form) { return minimal_kernel_basis(f, shift, form); }, shift,
                slow_relations(f, PolyMatrix::zero(field, 0, f.cols()), shift));
    const auto relations = [&](Form form) { return minimal_relation_basis(f, m, shift, form); };
    if (std::ssize(euclidean_diagonal(ntl(m))) == m.rows())
      return check_forms(relations, shift, slow_relations(f, m, shift));
    CHECK(throws<SingularMatrix>([&] { relations(Form::popov); }));
  });
}

TEST(popov_and_hermite_forms) {
  for_each_case(22, 400, [](const Field& field, Random& random) {
    const Index cols = below(random, 6);
    const PolyMatrix a = awkward_matrix(field, random, below(random, 2) == 0 ? cols : below(random, 9), cols);
    const Indices shift = awkward_shift(random, cols);
    const NtlPolyMatrix expected = slow_popov(ntl(a), shift);
    check_forms([&](Form form) { return popov_form(a, shift, form, false).form; }, shift, expected);
    check_forms([&](Form form) { return checked(a, popov_form(a, shift, form, true)); }, shift, expected);

    Indices falling = index_range(0, cols);
    for (Index& value : falling) value *= -far;
    const NtlPolyMatrix hermite = slow_popov(ntl(a), falling);
    CHECK(ntl(by_rows(hermite_form(a, false).form)) == hermite &&
          ntl(checked(a, hermite_form(a, true)).stored) == hermite);
    Indices pivots;
    for (Index i = 0; i < hermite.NumRows(); ++i) pivots.push_back(pivot_of(hermite[i], falling));
    CHECK(column_rank_profile(a) == pivots && rank(a) == hermite.NumRows());
  });
}

TEST(determinants_and_invariant_factors_of_polynomial_matrices) {
  for_each_case(23, 300, [](const Field& field, Random& random) {
    const Index n = below(random, 7);
    const PolyMatrix a = awkward_matrix(field, random, n, n);
    CHECK(ntl(determinant(a)) == slow_determinant(ntl(a), index_range(0, n)));

    std::vector<NtlPolynomial> chain = random_invariants(field, random, below(random, 9));
    chain.insert(chain.begin(), below(random, 3), NtlPolynomial(1));
    const Index rows = std::ssize(chain) + below(random, 2);
    const Index cols = std::ssize(chain) + below(random, 2);
    std::vector<NtlPolynomial> found;
    for (const Polynomial& f :
         invariant_factors(product(product(unimodular(field, random, rows), diagonal_matrix(field, chain, rows, cols)),
                                   unimodular(field, random, cols))))
      found.push_back(ntl(f));
    CHECK(found == chain);
  });
}

TEST(series_solutions) {
  for_each_case(24, 300, [](const Field& field, Random& random) {
    const Index n = below(random, 5);
    const Index order = 1 + below(random, 60);
    const PolyMatrix a = below(random, 3) == 0
                             ? unimodular(field, random, n)
                             : awkward_matrix(field, random, below(random, 2) == 0 ? n : below(random, 5), n);
    PolyMatrix b = random_poly_matrix(field, random, below(random, 4), n, 70);
    if (below(random, 2) == 0) b = product(random_poly_matrix(field, random, b.rows(), a.rows(), 70), a);
    const auto truncated = [&](const NtlPolyMatrix& c) { return ntl(slice(from_ntl(field, c), 0, order)); };
    const std::vector<NtlPolynomial> powers(n, NtlPolynomial(1) << order);
    const PolyMatrix reach = stacked(a, diagonal_matrix(field, powers, n, n));
    const std::optional<PolyMatrix> x = solve_left_series(a, b, order);
    CHECK(x.has_value() ==
          (slow_popov(ntl(reach), Indices(n, 0)) == slow_popov(ntl(stacked(reach, b)), Indices(n, 0))));
    if (x) CHECK(x->length() <= order && truncated(multiply(ntl(*x), ntl(a))) == truncated(ntl(b)));
    if (a.rows() != n) return;
    const NtlPolyMatrix identity = ntl(PolyMatrix::identity(field, n));
    if (rank(ntl(a.coefficient(0))) < n) return CHECK(throws<SingularMatrix>([&] { inverse_series(a, order); }));
    CHECK(truncated(multiply(ntl(inverse_series(a, order)), ntl(a))) == identity);
    if (is_unimodular(a)) return CHECK(multiply(ntl(inverse_series(a, far * far)), ntl(a)) == identity);
    CHECK(throws<OutOfMemory>([&] { inverse_series(a, far * far); }));
  });
}

// By Cramer's rule, the remainder R is right if replacing any row of B by a row of R lowers the degree of det B.
TEST(division_of_polynomial_matrices) {
  for_each_case(25, 300, [](const Field& field, Random& random) {
    const Index n = below(random, 5);
    const PolyMatrix b = awkward_matrix(field, random, below(random, 2) == 0 ? n : below(random, 6), n);
    PolyMatrix a = random_poly_matrix(field, random, below(random, 4), n, 60);
    const bool is_multiple = below(random, 3) == 0;
    if (is_multiple) a = product(random_poly_matrix(field, random, a.rows(), b.rows(), 30), b);
    const std::optional<Division> division = divide(a, b);
    const auto independent = std::ssize(euclidean_diagonal(ntl(b)));
    CHECK(division.has_value() == (std::ssize(euclidean_diagonal(ntl(stacked(a, b)))) == independent));
    if (!division) return;
    CHECK(multiply(ntl(division->quotient), ntl(b)) == ntl(combined(a, Update::subtract, division->remainder)));
    if (is_multiple && independent == b.rows()) CHECK(division->remainder.length() == 0);
    const NtlPolyMatrix remainder = ntl(division->remainder);
    for (Index k = 0; independent == n && b.rows() == n && k < a.rows() * n; ++k) {
      NtlPolyMatrix replaced = ntl(b);
      replaced[k % n] = remainder[k / n];
      CHECK(NTL::deg(slow_determinant(replaced, index_range(0, n))) <
            NTL::deg(slow_determinant(ntl(b), index_range(0, n))));
    }
  });
}

// A recurrence of the degree d exists if the last of the d + 1 shifted copies of the terms depends on the others.
TEST(minimal_recurrences) {
  for_each_case(26, 200, [](const Field& field, Random& random) {
    const Index count = below(random, 50);
    const Matrix terms = random.matrix(field, 1, count);
    const Index first = below(random, count + 1);
    if (below(random, 2) == 0) set_zero(terms.col_range(first, below(random, count - first + 1)));
    const auto copies = [&](Index degree, Index rows) {
      const Matrix all(field, rows, count - degree);
      for (Index j = 0; j < rows; ++j) copy(all.row(j), terms.col_range(j, all.cols));
      return ntl(all);
    };
    const Polynomial f = minimal_recurrence(terms);
    const Index d = f.degree();
    CHECK(f == f.monic() && NTL::IsZero(ntl(f.coefficients()) * copies(d, d + 1)) != 0);
    if (d > 0) CHECK(rank(copies(d - 1, d)) > rank(copies(d - 1, d - 1)));
  });
}

#ifndef OVER_EXTENSIONS
TEST(normal_forms_on_nmod_poly_mat_use_columns) {
  const auto field = Field::make(97);
  use_field(*field, "nmod_poly_mat");
  Random random(27);
  const PolyMatrix f(random.matrix(*field, 15, 2), Indices(3, 5));
  const PolyMatrix m(random.matrix(*field, 8, 2), Indices(2, 4));
  const FlintPolyMatrix ft = to_flint(transposed(f));
  const FlintPolyMatrix mt = to_flint(transposed(m));
  const auto rows = [&](const FlintPolyMatrix& a) { return ntl(transposed(from_flint(*field, a.get()))); };
  const Indices shift{0, far, 2};
  const PolyMatrix powers = reversed(PolyMatrix::identity(*field, 2), Indices{3, 2});
  const std::vector<std::uint64_t> zeros{0, 97, 0};
  CHECK(rows(minimal_approximant_basis(ft.get(), Indices{2, 1}, shift, Form::popov)) ==
        slow_relations(f, powers, shift));
  CHECK(rows(minimal_interpolant_basis(ft.get(), zeros, Indices{2, 1}, shift, Form::popov)) ==
        slow_relations(f, powers, shift));
  CHECK(rows(minimal_kernel_basis(ft.get(), shift, Form::popov)) ==
        slow_relations(f, PolyMatrix::zero(*field, 0, 2), shift));
  CHECK(rows(minimal_relation_basis(ft.get(), mt.get(), shift, Form::popov)) == slow_relations(f, m, shift));

  FlintPolyMatrix u(0, 0, 97);
  CHECK(rows(popov_form(ft.get(), Indices{0, 1}, Form::popov)) == slow_popov(ntl(f), Indices{0, 1}));
  CHECK(rows(hermite_form(mt.get(), &u)) == slow_popov(ntl(m), Indices{far, 0}));
  CHECK(rows(product(mt.get(), u.get())) == slow_popov(ntl(m), Indices{far, 0}));
  NtlPolynomial d = slow_determinant(ntl(m), {0, 1});
  CHECK(rows(determinant(mt.get()))[0][0] == d && sage_krylov::rank(ft.get()) == 2);
  NTL::MakeMonic(d);
  CHECK(rows(invariant_factors(mt.get()))[0][1] == d);

  const auto x = solve_right_series(mt.get(), ft.get(), 9);
  CHECK(x &&
        rows(*x) == ntl(slice(product(f, transposed(from_flint(*field, inverse_series(mt.get(), 9).get()))), 0, 9)));
  const auto division = divide(ft.get(), mt.get());
  CHECK(division && rows(division->second) == ntl(reduced_remainder(f, m)) &&
        rows(division->first) == ntl(reduced_quotient(f, m)));
}
#endif

}  // namespace
}  // namespace sage_krylov::testing
