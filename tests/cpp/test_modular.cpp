// Matrices modulo numbers that are not prime, against NTL's products and FLINT's polynomials over the integers.
#include "boundaries.hpp"
#include "dense/product.hpp"
#include "method_checks.hpp"
#include "modular/invariants.hpp"
#include "modular/power.hpp"
#include "runtime/threads.hpp"
// Last, for FLINT's macros.
#include "modular/inverse.hpp"
#include "rational/numbers/integer_matrix.hpp"

#include <flint/fmpz_poly.h>

namespace sage_krylov::testing {
namespace {

struct Sample {
  Integer n;
  Index divisor;
};

// The moduli lie on both sides of each size of entries. Some have factors that only a pivot can reveal.
std::vector<Sample> sample_moduli() {
  std::vector<Sample> samples;
  for (const Index bits : {2, 7, 8, 11, 16, 24, 32, 63, 64, 128, 150}) {
    const Integer top = power(Integer(2), bits);
    samples.push_back({top, 2});
    Integer other;
    fmpz_sub_ui(other, top, 2);
    if (bits > 2) samples.push_back({other, 2});
    fmpz_sub_ui(other, top, 1);
    if (bits % 2 == 0 && bits > 2) samples.push_back({other, 3});
  }
  samples.push_back({Integer(1000000000), 5});
  samples.push_back({Integer(Index{1009} * 1009 * 1013), 1009});
  samples.push_back({power(Integer(Index{1009} * 1013), 7), 1013});
  return samples;
}

TEST(kernel_rings_multiply_as_ntl_does) {
  Random random(1);
  for (const Sample& sample : sample_moduli()) {
    const auto ring = modular::make_ring(sample.n.words());
    for (const Update update : {Update::assign, Update::add, Update::subtract})
      check_methods(*ring, random, {1 + below(random, 20), 1 + below(random, 300), 1 + below(random, 70)}, update);
    // The sums are largest if all entries are near n / 2, or are n - 1.
    const Integer two(2);
    Integer half;
    fmpz_fdiv_q(half, sample.n, two);
    Integer above;
    fmpz_add_ui(above, half, 1);
    for (const Integer& value : {half, above, Integer(-1)}) {
      const Matrix a(*ring, 4, 1100);
      for (Index e = 0; e < a.rows * a.cols; ++e) copy(a.at(e / a.cols, e % a.cols), modular::scalar_of(value, *ring));
      for (const auto& method : methods_of(*ring)) {
        const Matrix c(*ring, 4, 4);
        method->multiply(c, a, transposed(a), Update::assign);
        CHECK(modular::integer_of(c.at(3, 3)) ==
              modular::integer_of(modular::scalar_of(value * value * Integer(1100), *ring)));
      }
    }
  }
}

// Entry t is coefficient t of the characteristic polynomial of the matrix over the integers, modulo n.
Matrix slow_characteristic_polynomial(ConstView a) {
  IntegerMatrix lifted(a.rows, a.cols);
  for (Index e = 0; e < a.rows * a.cols; ++e)
    fmpz_set(lifted.row(0) + e, modular::integer_of(a.at(e / a.cols, e % a.cols)));
  fmpz_poly_t f;
  fmpz_poly_init(f);
  fmpz_mat_charpoly(f, lifted.get());
  Matrix row(*a.field, 1, a.rows + 1);
  for (Index t = 0; t <= a.rows; ++t) copy(row.at(0, t), modular::scalar_of(Integer::copy_of(f->coeffs + t), *a.field));
  fmpz_poly_clear(f);
  return row;
}

// Modulo the divisor, the matrix is random, scalar, or has a few entries.
Matrix sample_matrix(const Field& ring, Index divisor, Index n, Index kind, Random& random) {
  Matrix a = random.matrix(ring, n, n);
  if (kind == 0) return a;
  ring.scale(a, modular::scalar_of(Integer(divisor), ring));
  const Matrix one = Matrix::identity(ring, 1);
  for (Index i = 0; i < n; ++i) add(a.at(i, kind == 1 ? i : below(random, n)), one);
  return a;
}

void check_ring(const Sample& sample, Index n, Index kind, Random& random) {
  const auto ring = modular::make_ring(sample.n.words());
  use_field(*ring, "size " + std::to_string(n) + ", kind " + std::to_string(kind));
  const Matrix a = sample_matrix(*ring, sample.divisor, n, kind, random);
  const Matrix expected = slow_characteristic_polynomial(a);
  CHECK(equal(modular::characteristic_polynomial(a).coefficients(), expected));
  CHECK(equal(modular::determinant(a), n % 2 == 0 ? Matrix(expected.at(0, 0)) : negated(expected.at(0, 0))));

  const Exponent k{{random.next(), 5}};
  NtlMatrix expected_power;
  NTL::power(expected_power, ntl(a), NTL::conv<NTL::ZZ>(k.magnitude[0]) + (NTL::ZZ(5) << 64));
  const Matrix v = random.matrix(*ring, 2, n);
  CHECK(ntl(modular::power(a, k)) == expected_power && ntl(modular::apply_power(a, k, v)) == ntl(v) * expected_power);
  const Polynomial f = modular::power_modulo(Polynomial::monomial(*ring, 1), k, Polynomial(expected));
  CHECK(ntl(modular::evaluate(a, f)) == expected_power);
  if (gcd(modular::integer_of(expected.at(0, 0)), sample.n).is_one()) {
    CHECK(equal(product(modular::inverse(a), a), Matrix::identity(*ring, n)));
  } else {
    CHECK(throws<SingularMatrix>([&] { modular::inverse(a); }));
  }
}

TEST(modular_algorithms_agree_with_oracles) {
  Random random(2);
  const std::vector<Sample> samples = sample_moduli();
  for (Index round = 0; round < case_count(500); round += chosen_step()) {
    reset_cutoffs();
    if (round % 4 > 0) {
      lower_cutoffs();
      frobenius_cutoffs.decomposition_products = -1e9;
    }
    set_num_threads(1 + static_cast<int>(round % 2));
    check_ring(samples[round % std::ssize(samples)], 1 + below(random, 12), below(random, 3), random);
  }
}

TEST(a_pivot_that_is_no_unit_splits_the_modulus) {
  const auto ring = modular::make_ring(Integer(Index{1009} * 1009 * 1013).words());
  const Matrix a = Matrix::identity(*ring, 2);
  set_entry(a, 0, 0, 1009);
  set_entry(a, 0, 1, 1);
  set_entry(a, 1, 0, 1);
  std::vector<std::pair<std::uint64_t, Index>> parts;
  const Matrix determinant = modular::by_parts(a, [&](const modular::Part& part, ConstView image) {
    Echelon::of_invertible(modular::change_ring(image, *part.base_ring));
    parts.emplace_back(part.base.words()[0], part.exponent);
    return modular::determinant(image);
  });
  std::ranges::sort(parts);
  CHECK(get_entry(determinant, 0, 0) == 1008 && parts == decltype(parts){{1009, 2}, {1013, 1}});
}

}  // namespace
}  // namespace sage_krylov::testing
