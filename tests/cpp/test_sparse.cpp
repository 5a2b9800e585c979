// Sparse matrices. The products are compared with NTL's, and the rest with the dense functions, which NTL has checked.
#include "dense/echelon.hpp"
#include "dense/product.hpp"
#include "frobenius/power.hpp"
#include "rough_run.hpp"
#include "sparse/invariants.hpp"
#include "sparse/orbits.hpp"
#include "sparse/products/sparse_product.hpp"
#include "sparse/structure/elimination.hpp"
#include "sparse/systems.hpp"
#include "sparse/wiedemann/linear_systems.hpp"
#include "sparse/wiedemann/summands.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

constexpr SparseOptions by_wiedemann{SparseAlgorithm::wiedemann};

// Values of every size that the loops tell apart, with the extremes of each.
Matrix awkward_value(const Field& field, Random& random, Index kind) {
  if (kind == 0) return random.matrix(field, 1, 1);
  Matrix value(field, 1, 1);
  const Index number = kind == 1 ? 1 : kind == 2 ? below(random, 100) : (1 << 21) - below(random, 2);
  field.set_element(value, field.has_elements(number + 1) ? number : 1);
  return below(random, kind == 1 ? 9 : 2) > 0 ? negated(value) : std::move(value);
}

// It may have dense rows and columns, empty ones, and copies of a row or of a column.
Matrix scattered(const Field& field, Random& random, Index rows, Index cols) {
  Matrix a(field, rows, cols);
  if (a.empty()) return a;
  const Index kind = below(random, 5);
  const auto fill = [&](Index i, Index j) {
    copy(a.at(i, j), awkward_value(field, random, kind < 4 ? kind : below(random, 4)));
  };
  for (Index count = below(random, 6) * std::max(rows, cols); count > 0; --count)
    fill(below(random, rows), below(random, cols));
  for (Index j = 0, i = below(random, 2 * rows); i < rows && j < cols; ++j) fill(i, j);
  for (Index i = 0, j = below(random, 2 * cols); i < rows && j < cols; ++i) fill(i, j);
  for (Index count = below(random, 2) * below(random, rows); count > 0; --count)
    copy(a.row(below(random, rows)), Matrix(a.row(below(random, rows))));
  for (Index count = below(random, 2) * below(random, cols); count > 0; --count)
    copy(a.col_range(below(random, cols), 1), Matrix(a.col_range(below(random, cols), 1)));
  return a;
}

// Many equal blocks, which a few entries join into one strongly connected matrix.
Matrix nearly_repeated(const Field& field, Random& random, Index n) {
  const Index size = 1 + below(random, 3);
  const Matrix block = from_ntl(field, structured_matrix(field, random, size));
  Matrix a(field, n, n);
  for (Index i = 0; i + size <= n; i += size) copy(a.block(i, i, size, size), block);
  for (Index i = 0; i < n; ++i) {
    set_entry(a, i, n - 1, 1);
    set_entry(a, n - 1, i, 1);
  }
  return a;
}

Matrix square_matrix(const Field& field, Random& random) {
  const Index n = below(random, 45);
  const Index kind = below(random, 3);
  return kind == 0   ? scattered(field, random, n, n)
         : kind == 1 ? nearly_repeated(field, random, n)
                     : from_ntl(field, structured_matrix(field, random, n));
}

Matrix any_matrix(const Field& field, Random& random) {
  const Index rows = below(random, 50);
  const Index kind = below(random, 4);
  if (kind == 0) return square_matrix(field, random);
  if (kind == 1) {
    const Index inner = below(random, 30);
    return product(scattered(field, random, rows, inner), scattered(field, random, inner, below(random, 50)));
  }
  return scattered(field, random, rows, kind == 2 ? rows + below(random, 4) : below(random, 50));
}

SparseOptions any_options(Random& random) {
  const Index kind = below(random, 8);
  return {kind == 0  ? SparseAlgorithm::dense
          : kind < 4 ? SparseAlgorithm::fastest
                     : SparseAlgorithm::wiedemann,
          below(random, 3) > 0};
}

void check_kernel(ConstView a, ConstView kernel, Index count) {
  CHECK(kernel.rows == std::min(count, a.cols - rank(ntl(a))));
  CHECK(has_independent_rows(kernel) && is_zero(product(a, transposed(kernel))));
}

void check_solutions(ConstView a, ConstView y, const std::optional<Matrix>& x) {
  CHECK(x.has_value() == solve_left(transposed(a), y).has_value());
  CHECK(!x || equal(product(*x, transposed(a)), y));
}

Matrix right_sides(ConstView a, Random& random) {
  Matrix y = product(scattered(*a.field, random, 1 + below(random, 2) * below(random, 12), a.cols), transposed(a));
  if (below(random, 3) == 0) add(y.row(y.rows - 1), scattered(*a.field, random, 1, a.rows));
  return y;
}

TEST(sparse_storage) {
  for_each_case(601, 200, [](const Field& field, Random& random) {
    const Matrix a = any_matrix(field, random);
    const Matrix b = scattered(field, random, a.rows, a.cols);
    EntryList entries(field, a.rows, a.cols);
    for (const Matrix& term : {Matrix(ConstView(b)), Matrix(ConstView(a)), negated(b)})
      append_block(entries, 0, 0, SparseMatrix(term));
    CHECK(throws<std::invalid_argument>([&] { entries.append(a.rows, 0); }));
    CHECK(throws<std::invalid_argument>([&] { entries.append(0, -1); }));
    const SparseMatrix s(std::move(entries));
    CHECK(equal(to_dense(s), a) && s.storage().columns == SparseMatrix(a).storage().columns);
    CHECK(equal(to_dense(transposed(s)), transposed(a)));
  });
}

// The least and the greatest primes of each loop, and extensions whose entries end at a word or within one.
std::vector<std::shared_ptr<const Field>> product_fields() {
  std::vector<std::shared_ptr<const Field>> fields = oracle_fields();
#ifdef OVER_EXTENSIONS
  for (const Index degree : {16, 33, 64, 70}) fields.push_back(extension_of(Field::make(2), degree));
#else
  for (const std::uint64_t p :
       {7UL, 11UL, 181UL, 191UL, 257UL, 65537UL, 3037000493UL, 3037000507UL, 4294967291UL, 4294967311UL})
    fields.push_back(Field::make(p));
  for (const auto& [words, below_power] : {Swap{2, 159}, {3, 237}, {4, 189}, {5, 197}}) {
    std::vector<std::uint64_t> p(words, ~std::uint64_t{0});
    p[0] = -below_power;
    fields.push_back(Field::make(p));
  }
#endif
  return fields;
}

TEST(kernel_sparse_product) {
  const std::vector<std::shared_ptr<const Field>> fields = product_fields();
  for_each_case(602, 600, [&](const Field& /*usual*/, Random& random) {
    const Field& field = *fields[below(random, std::ssize(fields))];
    use_field(field, "a product");
    const bool is_long = below(random, 4) == 0;
    const Matrix a = scattered(field, random, below(random, is_long ? 4 : 20), below(random, is_long ? 1200 : 20));
    const Index bytes = Index{4} << below(random, is_long ? 4 : 6);
    const Index width = below(random, 3) == 0 ? 1 + below(random, 5) : width_of_bytes(field, bytes);
    const Matrix x = random.matrix(field, a.cols, width);
    const Matrix minus_one = negated(Matrix::identity(field, 1));
    for (Index j = 0; j < width; j += 2 + j) {
      for (Index i = 0; i < x.rows; ++i) copy(x.at(i, j), minus_one);
    }
    const Matrix before = random.matrix(field, a.rows, width);
    const bool adds = below(random, 2) == 0;
    NtlMatrix expected = ntl(a) * ntl(x);
    if (adds) expected += ntl(before);
    for (const Kernel* kernel : {&kernel_choice().active(), &portable_kernel()}) {
      const Matrix y{ConstView(before)};
      SparseProduct(SparseMatrix(a), below(random, 2), *kernel).multiply(y, x, adds);
      CHECK(ntl(y) == expected && equal(y, from_ntl(field, expected)));
    }
  });
}

// These calls come after no elimination, so block Wiedemann meets every structure itself.
void check_wiedemann_systems(const Field& field, Random& random) {
  const Matrix a = any_matrix(field, random);
  if (a.empty()) return;
  const SparseMatrix s(a);
  CHECK(wiedemann_rank(s, {SparseAlgorithm::wiedemann, below(random, 2) == 0}) == rank(ntl(a)));
  const Index count = 1 + below(random, a.cols);
  const std::optional<Matrix> kernel = wiedemann_kernel(s, count, by_wiedemann);
  CHECK(kernel.has_value());
  if (kernel) check_kernel(a, *kernel, count);
  const Matrix y = right_sides(a, random);
  check_solutions(a, y, wiedemann_solve(s, y));
  CHECK(a.rows != a.cols || equal(wiedemann_determinant(s), determinant(a)));
}

TEST(sparse_wiedemann_systems) { for_each_case(603, 300, check_wiedemann_systems); }

void check_systems(const Field& field, Random& random) {
  const Matrix a = any_matrix(field, random);
  const SparseMatrix s(a);
  const SparseOptions options = any_options(random);
  CHECK(rank(s, options) == rank(ntl(a)));
  const Index count = below(random, 2 * a.cols + 1);
  check_kernel(a, right_kernel(s, count, options), count);
  const Matrix y = right_sides(a, random);
  check_solutions(a, y, solve_right(s, y, options));
  CHECK(a.rows == a.cols ? equal(determinant(s, options), determinant(a))
                         : throws<std::invalid_argument>([&] { determinant(s); }));
}

TEST(sparse_systems) { for_each_case(604, 600, check_systems); }

void check_invariants(const Field& field, Random& random) {
  const Matrix a = square_matrix(field, random);
  const SparseMatrix s(a);
  const SparseOptions options = any_options(random);
  const Polynomials expected = invariant_factors(a);
  CHECK(invariant_factors(s, options) == expected);
  CHECK(characteristic_polynomial(s, options) == product_of(field, expected));
  CHECK(minimal_polynomial(s, options) == (expected.empty() ? Polynomial::one(field) : expected.back()));
}

TEST(sparse_invariants) { for_each_case(605, 400, check_invariants); }

void check_orbits(const Field& field, Random& random) {
  const Matrix a = square_matrix(field, random);
  const SparseMatrix s(transposed(a));
  const SparseOptions options = any_options(random);
  const Matrix u = from_ntl(field, awkward_vectors(field, random, ntl(a), below(random, 5)));
  const KrylovBasis found = maximal_krylov_basis(s, u, options);
  CHECK(found.indices == slow_indices(ntl(a), ntl(u)));
  CHECK(ntl(found.basis) == slow_iterates(ntl(a), ntl(u), found.indices));
  CHECK(u.rows == 0 || vector_minpoly(s, u.row(0), options) == vector_minpoly(a, u.row(0)));
  const Exponent k{{random.next() >> below(random, 64), random.next() % 4 / 3}, below(random, 3) == 0};
  if (k.negative && k.bits() > 0 && is_zero(determinant(a))) {
    CHECK(throws<SingularMatrix>([&] { apply_power(s, k, u, options); }));
    return;
  }
  CHECK(equal(apply_power(s, k, u, options), product(u, power(a, k))));
}

TEST(sparse_orbits) { for_each_case(606, 300, check_orbits); }

TEST(sparse_long_runs) {
  Events events;
  for_each_case(608, 200, [&](const Field& field, Random& random) {
    const auto check = std::array{check_wiedemann_systems, check_invariants, check_orbits}[below(random, 3)];
    run_roughly(random, events, [&, seed = random.next()] {
      Random same(seed);
      check(field, same);
    });
  });
  for (const char* event : {"resumed iteration", "resumed generator", "resumed approximant basis", "resumed width",
                            "task of steps", "refused reply"})
    CHECK(events[event] > 0 || case_step > 1);
}

// Two dense rows and a dense column cross a cycle. Long lines must not stop the elimination, or slow it down.
TEST(sparse_elimination_finishes_a_bordered_cycle) {
  for_each_case(607, 17, [](const Field& field, Random& random) {
    const Index n = 300;
    const Matrix a = random.matrix(field, n, n);
    set_zero(a.block(2, 1, n - 2, n - 1));
    for (Index i = 2; i < n; ++i) {
      set_entry(a, i, i, 1);
      set_entry(a, i, 1 + i % (n - 1), 1);
    }
    CHECK(std::ssize(Elimination(SparseMatrix(a), 1).pivots()) > n - 10);
    CHECK(equal(determinant(SparseMatrix(a)), determinant(a)));
  });
}

}  // namespace
}  // namespace sage_krylov::testing
