// The arithmetic of extension fields. The algorithms are tried over them by the files that are compiled twice.
#define OVER_EXTENSIONS
#include <set>

#include "dense/extension.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/kernels/select.hpp"
#include "dense/product.hpp"
#include "dense/products/extension/product_formula.hpp"
#include "frobenius/frobenius.hpp"
#include "method_checks.hpp"
#include "plain_affine.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "polymat/fq_nmod.hpp"

namespace sage_krylov::testing {
namespace {

// The degrees on both sides of each size at which an entry changes, over each arithmetic of prime fields.
std::vector<std::shared_ptr<const Field>> boundary_extensions() {
  std::vector<std::shared_ptr<const Field>> fields;
  const auto include = [&](const std::shared_ptr<const Field>& prime_field, const Indices& degrees) {
    for (const Index k : degrees) fields.push_back(extension_of(prime_field, k));
  };
  include(Field::make(2), {2, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129});
  include(Field::make(3), {2, 3, 4, 5, 8, 9, 40});
  include(Field::make(251), {2, 7, 13});
  include(Field::make(65521), {2, 3, 4, 5});
  include(Field::make(4294967291), {2, 3});
  include(Field::make(-std::uint64_t{59}), {2});
  include(sample_fields().back(), {2, 3});
  return fields;
}

TEST(kernel_methods_agree_with_ntl) {
  Random random(1);
  for (const auto& field : boundary_extensions()) {
    reset_cutoffs();
    check_methods(*field, random, {1, 2, 130 + below(random, 70)}, Update::assign);
    lower_cutoffs();
    dense_cutoffs.split_rows = dense_cutoffs.split_table_rows = 2;
    check_methods(*field, random, {5, 1 + below(random, 6), 1 + below(random, 9)}, Update::subtract);
    check_methods(*field, random, {2, 65 + below(random, 9), 1}, Update::add);
  }
}

// The shapes have tiles of every height, several blocks of rows and of terms, and a last panel that is not full.
void check_against_portable_path(const Kernel& kernel) {
  Random random(5);
  for (const Index k : {3, 4, 8, 11, 16, 31, 64, 100, 200}) {
    const auto plain = extension_of(make_binary_field(portable_kernel()), k);
    const auto field = extension_of(make_binary_field(kernel), k);
    const auto retyped = [&](ConstView x) { return ConstView{field.get(), x.data, x.rows, x.cols, x.stride}; };
    for (const auto& [m, depth, n] : {ProductShape{23, 140, 131}, {280, 3, 5}, {1, 9, 1100}}) {
      const Matrix a = random.matrix(*plain, m, k > 16 ? 3 : depth);
      const Matrix b = random.matrix(*plain, a.cols, k > 16 ? 7 : n);
      const Matrix expected = product(a, b);
      for (const auto& method : methods_of(*field)) {
        describe_case("k = " + std::to_string(k) + ", " + method->name());
        const Matrix c = Matrix::undefined(*field, a.rows, b.cols);
        method->multiply(c, retyped(a), retyped(b), Update::assign);
        CHECK(equal(c, retyped(expected)));
      }
    }
    const auto offers = [&](const char* name) {
      return std::ranges::any_of(methods_of(*field), [&](const auto& method) { return method->name() == name; });
    };
    CHECK(offers("shuffles") == (k <= 16 && kernel.shuffles != nullptr));
    CHECK(offers("matrices of bits") == (k <= 16 && kernel.affine != nullptr));
    CHECK(offers("carry-less") == (k > 16 && kernel.carryless != nullptr));
  }
}

TEST(kernel_agrees_with_portable_path) { check_against_portable_path(kernel_choice().active()); }

TEST(matrices_of_bits_in_plain_code) { check_against_portable_path(plain_affine()); }

TEST(threads_share_each_method) {
  Random random(2);
  set_num_threads(3);
  lower_cutoffs();
  runtime_cutoffs.cycles_per_thread = runtime_cutoffs.cycles_to_start_thread = 100;
  for (const auto& field : sample_extensions()) {
    const Job job;
    check_methods(*field, random, {23, 5, 70}, Update::add);
  }
}

TEST(inverses_and_numbered_elements) {
  Random random(3);
  for (const auto& field : boundary_extensions()) {
    use_field(*field, "single elements");
    const Matrix scalar(*field, 1, 1);
    CHECK(throws<std::invalid_argument>([&] { field->invert(scalar); }));
    const Index count = NTL::ZZ_pE::cardinality() < 300 ? NTL::conv<long>(NTL::ZZ_pE::cardinality()) : 300;
    CHECK(field->has_elements(count) && field->has_elements(count + 1) == (NTL::ZZ_pE::cardinality() > count));
    std::set<std::vector<std::uint8_t>> seen;
    for (Index number = 0; number < count; ++number) {
      field->set_element(scalar, number);
      seen.emplace(scalar.data, scalar.data + scalar.stride);
      if (number % 30 == 29) copy(scalar, random.matrix(*field, 1, 1));
      if (is_zero(scalar) || (number > 9 && number % 10 != 9)) continue;
      const NtlElement before = ntl(scalar)[0][0];
      field->invert(scalar);
      CHECK(NTL::IsOne(before * ntl(scalar)[0][0]) != 0);
    }
    CHECK(std::ssize(seen) == count);
  }
}

// A formula is linear in each factor, so it is right if it is right for all pairs of powers of t.
TEST(product_formulas_are_right_and_short) {
  for (const std::uint64_t p : {2, 3, 5, 17, 65521}) {
    const auto field = Field::make(p);
    for (Index k = 1; k <= 24; ++k) {
      describe_case("p = " + std::to_string(p) + ", k = " + std::to_string(k));
      const auto [evaluation, interpolation] = product_formula(*field, k);
      CHECK(field->has_elements(2 * k - 2) ? evaluation.rows == 2 * k - 1 : evaluation.rows < 5 * k);
      for (Index u = 0; u < k; ++u) {
        const Matrix values{ConstView(evaluation)};
        for (Index s = 0; s < values.rows; ++s) field->scale(values.row(s), evaluation.at(s, u));
        CHECK(equal(product(interpolation, values), Matrix::identity(*field, 2 * k - 1).col_range(u, k)));
      }
    }
  }
}

TEST(bad_defining_polynomials_are_refused) {
  for (const auto& field : sample_fields()) {
    const auto refuses = [&](const Indices& coefficients) {
      const Matrix f(*field, 1, std::ssize(coefficients));
      for (Index u = 0; u < f.cols; ++u) set_entry(f, 0, u, coefficients[u]);
      return throws<std::invalid_argument>([&] { make_extension_field(field, f); });
    };
    CHECK(refuses({1, 0, 1, 0, 1}) && refuses({0, 1, 1}) && refuses({1, 1}) && refuses({1, 1, 1, 0}) && refuses({}));
  }
  const auto gf4 = sample_extensions()[0];
  CHECK(throws<std::invalid_argument>([&] { make_extension_field(Field::make(2), gf4->defining_polynomial()); }));
}

TEST(fq_nmod_conversion) {
  for (const auto& [p, k] : {Swap{2, 8}, {17, 2}, {3, 11}, {7, 1}}) {
    fq_nmod_ctx_t context;
#if __FLINT_RELEASE >= 30100
    fq_nmod_ctx_init_ui(context, p, k, "t");
#else
    const fmpz prime = p;
    fq_nmod_ctx_init(context, &prime, k, "t");
#endif
    const auto field = field_of(context);
    const Matrix a = Random(4).matrix(*field, 9, 9);
    fq_nmod_mat_t in_flint;
    fq_nmod_mat_t square;
    fq_nmod_poly_t expected;
    fq_nmod_poly_t found;
    for (auto* matrix : {in_flint, square}) fq_nmod_mat_init(matrix, 9, 9, context);
    for (auto* f : {expected, found}) fq_nmod_poly_init(f, context);
    to_flint(in_flint, a, context);
    fq_nmod_mat_mul(square, in_flint, in_flint, context);
    fq_nmod_mat_charpoly(expected, in_flint, context);
    Polynomial charpoly = Polynomial::one(*field);
    for (const Polynomial& f : invariant_factors(from_flint(*field, in_flint, context))) charpoly = charpoly * f;
    to_flint(found, charpoly, context);
    const bool agree = equal(from_flint(*field, square, context), product(a, a)) &&
                       from_flint(*field, expected, context) == charpoly &&
                       fq_nmod_poly_equal(found, expected, context) != 0;
    const bool refused = throws<std::invalid_argument>([&] { from_flint(*sample_extensions()[0], square, context); }) &&
                         throws<std::invalid_argument>([&] { to_flint(square, a.rows_from(1), context); });
    for (auto* matrix : {in_flint, square}) fq_nmod_mat_clear(matrix, context);
    for (auto* f : {expected, found}) fq_nmod_poly_clear(f, context);
    fq_nmod_ctx_clear(context);
    CHECK(agree && refused);
  }
}

}  // namespace
}  // namespace sage_krylov::testing
