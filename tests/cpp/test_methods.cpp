// Each method of the product is called directly, so that none depends on being the fastest to be tested.
#include <cfenv>
#include <typeindex>

#include "boundaries.hpp"
#include "dense/entries.hpp"
#include "dense/kernels/select.hpp"
#include "dense/product.hpp"
#include "dense/products/winograd.hpp"
#include "dense/products/zero_blocks.hpp"
#include "harness.hpp"
#include "method_checks.hpp"
#include "plain_affine.hpp"
#include "plain_digits.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov::testing {
namespace {

void use_winograd_for_everything() {
  dense_cutoffs.winograd_size = 2;
  dense_cutoffs.winograd_share = 1e9;
  dense_cutoffs.prepared_winograd_ratio = dense_cutoffs.prepared_strip = 1;
}

TEST(kernel_methods_agree_with_ntl) {
  Random random(1);
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto field = field_of(p);
    for (Index round = 0; round < 6; ++round) {
      ProductShape shape{1 + below(random, 40), 1 + below(random, 40), 1 + below(random, 40)};
      if (round % 6 == 0) shape = {1, 1 + below(random, 70), 1 + below(random, 200)};
      if (round % 6 == 1) shape = {1 + below(random, 8), 1 + below(random, 600), 1 + below(random, 20)};
      if (round % 6 == 5) dense_cutoffs.split_rows = dense_cutoffs.split_table_rows = 7;
      check_methods(*field, random, shape, static_cast<Update>(below(random, 3)));
      reset_cutoffs();
    }
  }
}

// These shapes have several blocks in one dimension. The last two are for the wide panels of GF(2) and GF(3).
TEST(kernel_methods_on_several_blocks) {
  Random random(2);
  for (const std::uint64_t p : Indices{2, 3, 97, 65521, 8388593, 2147483647, (Index{1} << 61) - 1}) {
    const auto field = Field::make(p);
    std::vector<ProductShape> shapes = {{2100, 3, 5}, {3, 4000, 5}, {1, 9, 1100}, {7, 5, 1100}};
    if (p <= 3)
      shapes.insert(shapes.end(), {{5, 130, 600}, {30, 130, 600}, {3, 70, 2700}, {410, 70, 150}, {9, 600, 70}});
    for (const ProductShape shape : shapes) check_methods(*field, random, shape, static_cast<Update>(below(random, 3)));
  }
}

TEST(kernel_panels_under_winograd_on_odd_shapes) {
  Random random(3);
  use_winograd_for_everything();
  for (const auto& field : sample_fields()) {
    for (Index round = 0; round < 6; ++round) {
      // A block is at least as wide as a panel, and over GF(2) and GF(3) it also has a multiple of 64 rows.
      const bool has_tables = !field->has_elements(4);
      const ProductShape shape{round == 0 ? 1 : 2 + below(random, 11), 1 + below(random, 70) + (has_tables ? 130 : 0),
                               1 + below(random, 90) + (has_tables ? 1030 : 0)};
      check_methods(*field, random, shape, static_cast<Update>(round % 3));
    }
  }
}

// A method that counts the multiplications of entries that it is asked for.
struct Counter final : ProductMethod {
  mutable Index count = 0;
  [[nodiscard]] std::string name() const override { return "counter"; }
  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    count += c.rows * a.cols * c.cols;
    c.field->multiply(c, a, b, update);
  }
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    return 1e6 * static_cast<double>(shape.m * shape.k * shape.n);
  }
};

TEST(winograd_saves_an_eighth_at_each_level) {
  const auto field = Field::make(65521);
  use_field(*field, "counting");
  auto base = std::make_unique<Counter>();
  Index& count = base->count;
  const WinogradProduct method(std::move(base), 1, true);
  dense_cutoffs.winograd_size = 16;
  const Matrix a = Random(4).matrix(*field, 64, 64);
  const Matrix c(*field, 64, 64);
  method.multiply(c, a, a, Update::assign);
  CHECK(ntl(c) == ntl(a) * ntl(a) && std::exchange(count, 0) == 7 * 7 * 7 * 8 * 8 * 8);
  const auto factor = method.prepare(a);
  factor->multiply(c, a, Update::assign);
  CHECK(std::exchange(count, 0) == 7 * 32 * 32 * 32);
  factor->multiply(c.row(0), a.row(0), Update::assign);
  CHECK(count == 64 * 64);
}

// Each row of the left factor repeats one value, so that the product with its transpose meets every pair of values.
void check_extremes(const Field& field, const ProductMethod& method, Index depth) {
  use_field(field, method.name() + ", depth " + std::to_string(depth));
  const std::vector<NTL::ZZ_p> values = extreme_values();
  NtlMatrix column(NTL::INIT_SIZE, std::ssize(values), 1);
  for (Index i = 0; i < column.NumRows(); ++i) column[i][0] = values[i];
  const Matrix b = gather_rows(transposed(from_ntl(field, column)), Indices(depth, 0));
  const Matrix c(field, b.cols, b.cols);
  method.multiply(c, transposed(b), b, Update::assign);
  CHECK(ntl(c) == column * NTL::transpose(column) * depth);
}

// The sums of a method start again with each panel. The first depth fills the deepest panel of any method whose sums
// can overflow, and the second needs several panels in every method. In 70000 terms, even products of bytes would wrap
// a sum of 32 bits.
TEST(kernel_sums_never_overflow) {
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto field = field_of(p);
    for (const auto& method : methods_of(*field)) {
      check_extremes(*field, *method, field->is_wide() ? 512 : 2048);
      if (method->name() != "classical" && method->name() != "rows")
        check_extremes(*field, *method, p == 251 ? 70000 : 4100);
    }
  }
}

TEST(digits_in_plain_code) {
  Random random(8);
  for (const Kernel* kernel : {&plain_unsigned_digits(), &plain_signed_digits()}) {
    for (const NTL::ZZ& p : boundary_primes()) {
      const auto field = field_of(p, *kernel);
      check_methods(*field, random, {1, 1 + below(random, 9), field->is_wide() ? 40 : 1100}, Update::subtract);
      check_methods(*field, random, {2 + below(random, 40), 1 + below(random, 70), 1 + below(random, 40)},
                    static_cast<Update>(below(random, 3)));
      if (NTL::NumBits(p) > 73) continue;
      for (const auto& method : methods_of(*field)) check_extremes(*field, *method, 2100);
    }
  }
}

TEST(squares_of_bits_in_plain_code) {
  Random random(10);
  const auto field = field_of(NTL::ZZ(2), plain_affine());
  CHECK(methods_of(*field).back()->name() == "squares of bits");
  for (const ProductShape shape : {ProductShape{1, 1, 1}, {9, 70, 130}, {17, 530, 20}, {8, 15, 1100}})
    check_methods(*field, random, shape, static_cast<Update>(below(random, 3)));
}

// The factor has an entry in every third row, and is larger than the products need.
TEST(factors_with_few_entries) {
  Random random(11);
  dense_cutoffs.few_entries_rows = 16;
  Index by_entries = 0;
  for (const auto& field : sample_fields()) {
    use_field(*field, "few entries");
    const Matrix b(*field, 200, 200);
    for (Index i = 0; i < b.rows; i += 3) copy(b.at(i, below(random, b.cols)), random.matrix(*field, 1, 1));
    const std::unique_ptr<Multiplier> factor = prepare_skipping_zeros(b);
    const std::unique_ptr<Multiplier> usual = field->prepare(b);
    const auto type_of = [](const Multiplier& multiplier) { return std::type_index(typeid(multiplier)); };
    by_entries += type_of(*factor) != type_of(*usual) ? 1 : 0;
    for (const Index rows : {1, 7}) {
      const Matrix a = random.matrix(*field, rows, 190);
      const Matrix c = random.matrix(*field, rows, 170);
      const NtlMatrix expected = ntl(c) - ntl(a) * ntl(b.block(0, 0, a.cols, c.cols));
      factor->multiply(c, a, Update::subtract);
      CHECK(ntl(c) == expected);
    }
  }
  CHECK(by_entries > 0);
}

// The number of moduli grows with the depth. The result is closest to their product just before it does. These depths
// cover the range between two such steps so densely that one of them comes within a tenth of it.
TEST(kernel_remainders_at_every_depth) {
  for (const NTL::ZZ& p : {NTL::ZZ(2147483647), NTL::power2_ZZ(61) - 1, NTL::power2_ZZ(89) - 1}) {
    for (const std::uint64_t largest : DenseCutoffs().largest_moduli) {
      if (largest == 255 && NTL::NumBits(p) > 64) continue;
      dense_cutoffs.largest_moduli.fill(largest);
      const auto field = field_of(p);
      CHECK(methods_of(*field).back()->name() == "remainders");
      for (Index depth = 1; depth < 12000; depth += 1 + chosen_step() * depth / 10)
        check_extremes(*field, *methods_of(*field).back(), depth);
    }
  }
}

// Long entries are cut into pieces of fewer than 32 bits. The longest of these has no remainders at all.
TEST(kernel_remainders_of_long_primes) {
  Random random(5);
  dense_cutoffs.most_crt_bits = 4300;
  for (const long exponent : {521, 1279, 4253, 4423}) {
    const auto field = field_of(NTL::power2_ZZ(exponent) - 1);
    CHECK((methods_of(*field).back()->name() == "remainders") == (exponent < 4300));
    check_methods(*field, random, {7, 9, 11}, Update::subtract);
    check_extremes(*field, *methods_of(*field).back(), 40);
  }
}

TEST(threads_share_each_method) {
  Random random(6);
  set_num_threads(3);
  runtime_cutoffs.cycles_per_thread = runtime_cutoffs.cycles_to_start_thread = 100;
  for (const auto& field : sample_fields()) {
    const Job job;
    check_methods(*field, random, {70, 40, 30}, Update::add);
    check_methods(*field, random, {5, 40, 1100}, Update::assign);
  }
  check_methods(*field_of(NTL::power2_ZZ(61) - 1), random, {5, 40, 1100}, Update::add);
  use_winograd_for_everything();
  for (const std::uint64_t p : {2U, 65521U}) check_methods(*Field::make(p), random, {30, 130, 1100}, Update::subtract);
}

TEST(kernel_agrees_with_portable_path) {
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto plain = field_of(p, portable_kernel());
    const auto field = field_of(p);
    Random random(7);
    const Matrix a = random.matrix(*plain, 13, plain->is_wide() ? 70 : 1100);
    const Matrix b = random.matrix(*plain, a.cols, 35);
    const Matrix expected = Matrix::undefined(*plain, a.rows, b.cols);
    methods_of(*plain).back()->multiply(expected, a, b, Update::assign);
    const auto retyped = [&](ConstView x) { return ConstView{field.get(), x.data, x.rows, x.cols, x.stride}; };
    for (const auto& method : methods_of(*field)) {
      use_field(*field, method->name());
      const Matrix c = Matrix::undefined(*field, a.rows, b.cols);
      method->multiply(c, retyped(a), retyped(b), Update::assign);
      CHECK(equal(c, retyped(expected)));
    }
  }
  CHECK(throws<std::invalid_argument>([] { kernel_choice().select("abacus"); }));
}

TEST(kernel_products_in_any_rounding_direction) {
  const std::vector<NTL::ZZ>& primes = boundary_primes();
  for (Index i = 0; i < std::ssize(primes); i += chosen_step()) {
    const NTL::ZZ& p = primes[i];
    for (const auto& field : {field_of(p), field_of(p, plain_unsigned_digits())}) {
      use_field(*field, "rounding");
      const Matrix a = Random(9).matrix(*field, 40, 40);
      const Matrix expected = from_ntl(*field, ntl(a) * ntl(a));
      for (const auto& method : methods_of(*field)) {
        for (const int direction : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO}) {
          const Matrix c(*field, a.rows, a.cols);
          std::fesetround(direction);
          method->multiply(c, a, a, Update::assign);
          const int after = std::fegetround();
          std::fesetround(FE_TONEAREST);
          CHECK(equal(c, expected) && after == direction);
        }
      }
    }
  }
}

TEST(products_with_a_dimension_of_zero) {
  for (const auto& field : sample_fields()) {
    use_field(*field, "empty");
    const Matrix c = Matrix::identity(*field, 3);
    multiply(c, Matrix(*field, 3, 0), Matrix(*field, 0, 3), Update::add);
    CHECK(equal(c, Matrix::identity(*field, 3)));
    multiply(c, Matrix(*field, 3, 0), Matrix(*field, 0, 3));
    CHECK(is_zero(c) && product(Matrix(*field, 0, 3), c).empty());
    CHECK(field->prepare(Matrix(*field, 0, 3)) != nullptr && field->product_cycles(0, 0, 0) >= 0);
  }
}

}  // namespace
}  // namespace sage_krylov::testing
