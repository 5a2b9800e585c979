#include <algorithm>

#include "dense/entries.hpp"
#include "dense/kernels/select.hpp"
#include "dense/product.hpp"
#include "dense/products/cyclic/cyclic_product.hpp"
#include "harness.hpp"
#include "polymat/hermite_diagonal.hpp"
#include "polymat/kernel_basis.hpp"
#include "polymat/product_slice.hpp"
#include "polymat/products/formulas.hpp"
#include "polymat/products/fourier.hpp"
#include "polymat/products/transform.hpp"
#include "polymat/truncated_inverse.hpp"
#include "polymat/truncated_product.hpp"
#include "structured.hpp"
// Last, for FLINT's macros.
#include "polymat/flint.hpp"

namespace sage_krylov::testing {
namespace {

NtlPolyMatrix truncated(NtlPolyMatrix a, IndexSpan orders) {
  for (Index i = 0; i < a.NumRows(); ++i) {
    for (NtlPolynomial& f : a[i]) f = NTL::trunc(f, orders[i]);
  }
  return a;
}

// The s-degree of each row. Fails unless the matrix is s-reduced.
Indices reduced_degrees(const NtlPolyMatrix& a, IndexSpan shift) {
  Indices degrees(a.NumRows(), -1000000000);
  NtlMatrix leading(NTL::INIT_SIZE, a.NumRows(), a.NumCols());
  for (Index i = 0; i < a.NumRows(); ++i) {
    for (Index j = 0; j < a.NumCols(); ++j) {
      if (NTL::IsZero(a[i][j]) == 0) degrees[i] = std::max<Index>(degrees[i], NTL::deg(a[i][j]) + shift[j]);
    }
    for (Index j = 0; j < a.NumCols(); ++j) leading[i][j] = NTL::coeff(a[i][j], degrees[i] - shift[j]);
  }
  CHECK(rank(leading) == a.NumRows());
  return degrees;
}

TEST(polynomial_arithmetic) {
  for_each_case(7, 100, [](const Field& field, Random& random) {
    const NtlPolynomial common = random_monic(field, random, below(random, 4));
    const NtlPolynomial f = random_monic(field, random, below(random, 200)) * common;
    const NtlPolynomial g = random_monic(field, random, 1 + below(random, 20)) * common;
    const Polynomial a = from_ntl(field, f);
    const Polynomial b = from_ntl(field, g);
    CHECK(ntl(a * b) == f * g && ntl(a / b) == f / g && ntl(a % b) == f % g && ntl(gcd(a, b)) == NTL::GCD(f, g));
    const std::vector<std::uint64_t> k = {random.next() >> 2U};
    const NtlPolynomial expected = NTL::PowerXMod(static_cast<long>(k[0]), g);
    CHECK(ntl(power_of_x({k}, b)) == expected);
    if (NTL::IsZero(g[0]) != 0) {
      CHECK(throws<SingularMatrix>([&] { power_of_x({k, true}, b); }));
    } else {
      CHECK(ntl(power_of_x({k, true}, b)) == NTL::InvMod(expected, g));
    }
  });
}

TEST(every_route_of_the_polynomial_product) {
  for_each_case(8, 300, [](const Field& field, Random& random) {
    const Index inner = below(random, 12);
    const PolyMatrix a = random_poly_matrix(field, random, below(random, 8), inner, 90);
    const PolyMatrix b = random_poly_matrix(field, random, inner, below(random, 8), 90);
    const NtlPolyMatrix expected = multiply(ntl(a), ntl(b));
    CHECK(ntl(product(a, b)) == expected);
    if (a.length() == 0 || b.length() == 0) return;
    const Index piece = 2 + below(random, 1 + below(random, 40));
    CHECK(ntl(product_by_convolution(a, b, piece - 1)) == expected);
    CHECK(ntl(product_by_karatsuba(a, b, piece)) == expected);
    CHECK(ntl(product_by_library(a, b)) == expected);
    CHECK(ntl(product_by_fourier(a, b, 1 + below(random, 3))) == expected);
    if (formula_values(field, piece, piece) > 0) CHECK(ntl(product_by_evaluation(a, b, piece)) == expected);
  });
}

TEST(kernel_short_and_middle_products) {
  for_each_case(14, 600, [](const Field& field, Random& random) {
    const Index inner = 1 + below(random, 6);
    const PolyMatrix a = random_poly_matrix(field, random, below(random, 6), inner, 90);
    const PolyMatrix b = random_poly_matrix(field, random, inner, below(random, 30), 90);
    const Index low = below(random, 2) * below(random, 1 + a.length() + b.length());
    Indices high = unbalanced(random, a.rows(), 180);
    for (Index& degree : high) degree += low - 1;
    NtlPolyMatrix expected = multiply(ntl(a), ntl(b));
    for (Index i = 0; i < a.rows(); ++i) {
      for (NtlPolynomial& f : expected[i]) f = NTL::trunc(f, std::max<Index>(high[i], 0)) >> low;
    }
    CHECK(ntl(product_slice(a, b, low, high)) == expected);
    const Indices lengths = product_lengths(a, b);
    for (Index i = 0; i < a.rows(); ++i) high[i] = std::min(high[i], lengths[i]);
    const Index piece = 2 + below(random, 1 + below(random, 100));
    if (b.length() == 0 || largest(high) <= low) return;
    if (field.degree() > 1) {
      CHECK(ntl(slice_by_substitution(a, b, low, high)) == expected);
    } else {
      const Index size = Index{b.length() > 64 ? 128 : 64} << below(random, 2);
      CHECK(ntl(slice_by_transform(a, b, low, high, size)) == expected);
      if (a.length() <= size && low < size) CHECK(ntl(slice_by_wrapping(a, b, low, high, size)) == expected);
    }
    if (formula_values(field, piece, piece) == 0) return;
    CHECK(ntl(slice_by_evaluation(a, b, low, high, piece)) == expected);
    CHECK(ntl(slice_by_windows(a, b, low, high, piece)) == expected);
  });
}

TEST(products_of_long_polynomials) {
  for_each_case(15, 10, [](const Field& field, Random& random) {
    polymat_cutoffs.library_cycles = 0;
    const Index length = 1000 + below(random, 4000);
    const PolyMatrix a(random.matrix(field, 2 * length, 3), Indices(2, length));
    const PolyMatrix b(random.matrix(field, 3 * length, 2), Indices(3, length));
    const NtlPolyMatrix expected = multiply(ntl(a), ntl(b));
    CHECK(ntl(product(a, b)) == expected && ntl(product_by_fourier(a, b, 5)) == expected);
  });
}

// All coefficients are p - 1, so the integers reach the bound that the number of primes is chosen for. The sizes take
// the transform through its recursion, and the inner dimension is more than its accumulators hold at once.
#ifndef OVER_EXTENSIONS
TEST(kernel_transforms_agree_with_the_portable_ones) {
  std::vector<std::shared_ptr<const Field>> fields = sample_fields();
  fields.push_back(Field::make((std::uint64_t{1} << 48U) - 59));
  fields.push_back(Field::make(std::vector<std::uint64_t>{-std::uint64_t{19}, UINT64_MAX, UINT64_MAX, INT64_MAX}));
  Random random(17);
  for (Index round = 1; round < 2 * std::ssize(fields); round += chosen_step()) {
    const Field& field = *fields[round / 2];
    const Index size = least_points << round % 8;
    const Index inner = size > 1024 ? 2 : 35;
    const Index used = round % 3 == 0 ? 1 + below(random, size) : size;
    use_field(field, "size " + std::to_string(size));
    const Matrix entries = random.matrix(field, 3 * inner, used);
    for (Index t = 0; round % 2 == 0 && t < entries.rows * used; ++t)
      copy(entries.at(t / used, t % used), negated(Matrix::identity(field, 1)));
    NtlPolynomial expected;
    for (Index k = 0; k < inner; ++k)
      expected += ntl(Polynomial(entries.row(k))) * ntl(Polynomial(entries.row(inner + k)));
    std::vector<Matrix> results;
    for (const Kernel* kernel : {&portable_kernel(), &kernel_choice().active()}) {
      const CyclicProduct cyclic(field, size, static_cast<double>(inner * used), *kernel->transforms);
      const CyclicProduct::Values values = cyclic.room_for(3 * inner);
      const CyclicProduct::Values products = cyclic.room_for(9);
      cyclic.evaluate(values, 0, 1, entries);
      cyclic.multiply(products, values, values, {3, inner, 3});
      cyclic.interpolate(results.emplace_back(field, 9, size), products, 0, 0);
    }
    CHECK(equal(results[0], results[1]));
    CHECK(ntl(Polynomial(results[1].row(1))) == NTL::trunc(expected, size) + (expected >> size));
  }
}
#endif

// The product of the parts is f, and it determines them, since they are squarefree and coprime.
TEST(squarefree_parts_of_high_powers) {
  for_each_case(16, 200, [](const Field& field, Random& random) {
    NtlPolynomial f(1);
    for (Index i = below(random, 5); i > 0; --i)
      f *= NTL::power(random_monic(field, random, 1 + below(random, 3)), 1 + below(random, 19));
    NtlPolynomial all(1);
    NtlPolynomial radical(1);
    for (const auto& [factor, exponent] : squarefree_parts(from_ntl(field, f))) {
      all *= NTL::power(ntl(factor), exponent);
      radical *= ntl(factor);
    }
    CHECK(all == f && NTL::deg(NTL::GCD(radical, NTL::diff(radical))) == 0);
  });
}

// A reduced matrix of approximants is a basis if its determinant has the degree of the quotient module,
// which is the rank of the block Toeplitz matrix of F.
TEST(approximant_bases) {
  for_each_case(9, 100, [](const Field& field, Random& random) {
    const Index order = 1 + below(random, 45);
    const PolyMatrix f = random_poly_matrix(field, random, 1 + below(random, 4), 1 + below(random, 3), 50);
    const Indices shift = unbalanced(random, f.rows(), 30);
    const MinimalBasis result = approximant_basis(f, order, shift);
    const Indices orders(f.rows(), order);
    CHECK(from_ntl(field, truncated(multiply(ntl(result.basis), ntl(f)), orders)).length() == 0);
    CHECK(reduced_degrees(ntl(result.basis), shift) == result.degrees);
    const NtlPolyMatrix entries = ntl(f);
    NtlMatrix toeplitz(NTL::INIT_SIZE, f.rows() * order, f.cols() * order);
    for (Index r = 0; r < toeplitz.NumRows(); ++r) {
      for (Index c = 0; c < toeplitz.NumCols(); ++c)
        toeplitz[r][c] = NTL::coeff(entries[r / order][c / order], c % order - r % order);
    }
    CHECK(sum(result.degrees) - sum(shift) == rank(toeplitz));
  });
}

// Independent rows of the null space, as many as its rank, are a basis of it if their maximal minors are coprime.
TEST(null_spaces_of_any_shape_rank_and_shift) {
  for_each_case(10, 300, [](const Field& field, Random& random) {
    const Index m = below(random, 9);
    const Index inner = below(random, 7);
    const PolyMatrix f = product(random_poly_matrix(field, random, m, inner, 25),
                                 random_poly_matrix(field, random, inner, below(random, 7), 3));
    Indices shift = unbalanced(random, m, below(random, 2) == 0 ? 20 : 100000000);
    for (Index& s : shift) s -= 7;
    const NtlPolyMatrix kernel = ntl(minimal_kernel_basis(f, shift));
    CHECK(from_ntl(field, multiply(kernel, ntl(f))).length() == 0);
    CHECK(kernel.NumRows() == m - std::ssize(euclidean_diagonal(ntl(f))));
    reduced_degrees(kernel, shift);
    for (const NtlPolynomial& pivot : euclidean_diagonal(ntl(transposed(from_ntl(field, kernel)))))
      CHECK(NTL::IsOne(pivot) != 0);
  });
}

TEST(hermite_diagonals) {
  for_each_case(11, 300, [](const Field& field, Random& random) {
    const Index m = below(random, 8);
    NtlPolyMatrix triangle(NTL::INIT_SIZE, m, m);
    NtlPolyMatrix mixer = ntl(random_poly_matrix(field, random, m, m, 20));
    for (Index i = 0; i < m; ++i) {
      if (below(random, 20) > 0) mixer[i][i] += 1;
      for (Index j = 0; j <= i; ++j) triangle[i][j] = random_monic(field, random, below(random, 4));
    }
    const NtlPolyMatrix t = multiply(mixer, triangle);
    const std::vector<NtlPolynomial> expected = euclidean_diagonal(t);
    if (std::ssize(expected) < m) {
      CHECK(throws<std::invalid_argument>([&] { hermite_diagonal(from_ntl(field, t)); }));
      return;
    }
    std::vector<NtlPolynomial> diagonal;
    for (const Polynomial& f : hermite_diagonal(from_ntl(field, t))) diagonal.push_back(ntl(f));
    CHECK(diagonal == expected);
  });
}

TEST(truncated_inverses_and_products) {
  for_each_case(12, 300, [](const Field& field, Random& random) {
    const Index m = below(random, 9);
    const PolyMatrix identity = PolyMatrix::identity(field, m);
    const PolyMatrix p = combined(random_poly_matrix(field, random, m, m, 60), Update::add, identity);
    const Indices orders = unbalanced(random, m, 300);
    const PolyMatrix f = random_poly_matrix(field, random, m, below(random, 6), 200);
    CHECK(ntl(truncated_product(p, f, orders)) == truncated(multiply(ntl(p), ntl(f)), orders));
    if (rank(ntl(p.coefficient(0))) < m) {
      CHECK(throws<std::invalid_argument>([&] { truncated_inverse(p, orders); }));
      return;
    }
    const NtlPolyMatrix q = ntl(truncated_inverse(p, orders));
    CHECK(q == truncated(q, orders) && truncated(multiply(q, ntl(p)), orders) == truncated(ntl(identity), orders));
  });
}

#ifndef OVER_EXTENSIONS
TEST(nmod_poly_mat_interface_uses_columns) {
  const auto field = Field::make(97);
  use_field(*field, "nmod_poly_mat");
  Random random(13);
  const FlintPolyMatrix t = to_flint({random.matrix(*field, 12, 3), Indices(3, 4)});
  const FlintPolyMatrix f = to_flint({random.matrix(*field, 10, 3), Indices(2, 5)});
  const Indices orders = {9, 0, 30};

  const FlintPolyMatrix kernel = minimal_kernel_basis(f.get(), Indices(3, 0));
  FlintPolyMatrix image(2, 1, 97);
  nmod_poly_mat_mul(image.get(), f.get(), kernel.get());
  CHECK(nmod_poly_mat_is_zero(image.get()) != 0 && nmod_poly_mat_max_length(kernel.get()) == 9);

  const FlintPolyMatrix one = truncated_product(t.get(), truncated_inverse(t.get(), orders).get(), orders);
  CHECK(ntl(from_flint(*field, one.get())) ==
        truncated(ntl(PolyMatrix::constant(Matrix::identity(*field, 3))), orders));

  const NtlPolyMatrix diagonal = ntl(from_flint(*field, hermite_diagonal(t.get()).get()));
  const std::vector<NtlPolynomial> expected = euclidean_diagonal(ntl(transposed(from_flint(*field, t.get()))));
  for (Index i = 0; i < 3; ++i) CHECK(diagonal[i][0] == expected[i]);
}
#endif

}  // namespace
}  // namespace sage_krylov::testing
