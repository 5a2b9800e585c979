#include "dense/fields/ntl_numbers.hpp"
#include "dense/product.hpp"
#include "dense/products/kernels/select.hpp"
#include "harness.hpp"
#include "oracle.hpp"
// Last, for FLINT's macros.
#include "dense/entries.hpp"
#include "dense/flint.hpp"

namespace sage_krylov::testing {
namespace {

std::shared_ptr<const Field> field_of(const NTL::ZZ& p) {
  std::vector<std::uint64_t> words((NTL::NumBits(p) + 63) / 64);
  NTL::BytesFromZZ(reinterpret_cast<unsigned char*>(words.data()), p, 8 * std::ssize(words));
  return Field::make(words);
}

// The primes on both sides of each byte boundary, and of the sign bits of some.
std::vector<NTL::ZZ> boundary_primes() {
  std::vector<NTL::ZZ> primes = {NTL::ZZ(2), NTL::ZZ(3)};
  for (const long bits : {7, 8, 15, 16, 24, 31, 32, 40, 48, 56, 63, 64, 72, 128, 255}) {
    NTL::ZZ p = NTL::power2_ZZ(bits) - 1;
    while (NTL::ProbPrime(p) == 0) p -= 2;
    primes.push_back(p);
    primes.push_back(NTL::NextPrime(NTL::power2_ZZ(bits)));
  }
  return primes;
}

// 0, -1, the two halves of p, and the values whose signed digits are all largest or all least.
std::vector<NTL::ZZ_p> extreme_values() {
  const NTL::ZZ& p = NTL::ZZ_p::modulus();
  std::vector<NTL::ZZ_p> values = {NTL::ZZ_p(-1), NTL::conv<NTL::ZZ_p>(p / 2), NTL::conv<NTL::ZZ_p>(p / 2 + 1)};
  for (const long width : {8, 16}) {
    NTL::ZZ ones;
    for (long bit = 0; bit < NTL::NumBits(p); bit += width) NTL::SetBit(ones, bit);
    values.push_back(NTL::conv<NTL::ZZ_p>(-(ones << (width - 1))));
    values.push_back(NTL::conv<NTL::ZZ_p>((ones << (width - 1)) - ones));
  }
  return values;
}

Matrix filled(const Field& field, Index rows, Index cols, const NTL::ZZ_p& value) {
  NtlMatrix entry(NTL::INIT_SIZE, 1, 1);
  entry[0][0] = value;
  return gather_rows(gather_cols(from_ntl(field, entry), Indices(cols, 0)), Indices(rows, 0));
}

TEST(product_agrees_with_ntl_on_windows) {
  Random random(1);
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto field = field_of(p);
    for (Index round = 0; round < 9; ++round) {
      if (round == 6) lower_cutoffs();
      const Index m = round == 0 ? 1 : below(random, 70);
      const Index k = below(random, round == 1 ? 600 : 80);
      const Index n = below(random, 70);
      use_field(*field, std::to_string(m) + " x " + std::to_string(k) + " x " + std::to_string(n));
      const Matrix a = random.matrix(*field, m, k + 3);
      const Matrix b = random.matrix(*field, k, n + 5);
      const Matrix c = random.matrix(*field, m, n + 9);
      NtlMatrix expected = ntl(c);
      const NtlMatrix term = ntl(a.cols_from(3)) * ntl(b.cols_from(5));
      const auto update = static_cast<Update>(round % 3);
      for (Index i = 0; i < m; ++i) {
        for (Index j = 0; j < n; ++j) {
          NTL::ZZ_p& entry = expected[i][j + 7];
          entry = update == Update::assign ? term[i][j]
                  : update == Update::add  ? entry + term[i][j]
                                           : entry - term[i][j];
        }
      }
      sage_krylov::multiply(c.col_range(7, n), a.cols_from(3), b.cols_from(5), update);
      CHECK(ntl(c) == expected);
    }
    cutoffs = {};
  }
}

// 70000 products of extreme bytes would wrap a 32-bit sum.
TEST(no_sum_overflows) {
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto field = field_of(p);
    const Index k = field->is_wide() ? 4500 : field->entry_bytes() <= 2 ? 70000 : 18000;
    use_field(*field, "extremes");
    cutoffs.classical_product = 0;
    // Each row of a repeats one value, so that the product with its transpose meets every pair of values.
    const std::vector<NTL::ZZ_p> values = extreme_values();
    NtlMatrix column(NTL::INIT_SIZE, std::ssize(values), 1);
    for (Index i = 0; i < column.NumRows(); ++i) column[i][0] = values[i];
    const NtlMatrix pairs = column * NTL::transpose(column);
    const Matrix a = gather_cols(from_ntl(*field, column), Indices(k, 0));
    const Matrix b = transposed(a);
    cutoffs.residue_advantage = 0;
    CHECK(ntl(product(a, b)) == pairs * k);
    if (field->entry_bytes() != 8) continue;
    // Each system of residues at the greatest depth that it serves.
    cutoffs.residue_advantage = 1e9;
    for (const Index depth : {Index{512}, Index{16384}, k}) {
      CHECK(ntl(product(a.col_range(0, depth), b.row_range(0, depth))) == pairs * depth);
    }
  }
}

TEST(kernel_agrees_with_portable_path) {
  const std::string tuned = kernel_choice().active().name;
  for (const NTL::ZZ& p : boundary_primes()) {
    std::vector<NtlMatrix> results;
    for (const std::string& name : {std::string("portable"), tuned}) {
      kernel_choice().select(name);
      const auto field = field_of(p);
      use_field(*field, name);
      Random random(2);
      const Matrix a = random.matrix(*field, 37, field->is_wide() ? 70 : 2200);
      results.push_back(ntl(product(a, random.matrix(*field, a.cols, 45))));
    }
    CHECK(results[0] == results[1]);
  }
  CHECK(throws<std::invalid_argument>([] { kernel_choice().select("abacus"); }));
}

TEST(row_operations_at_the_extremes) {
  for (const NTL::ZZ& p : boundary_primes()) {
    const auto field = field_of(p);
    use_field(*field, "row operations");
    for (const NTL::ZZ_p& x : extreme_values()) {
      for (const NTL::ZZ_p& y : extreme_values()) {
        const Matrix c = filled(*field, 1, 67, x);
        const Matrix a = filled(*field, 1, 67, y);
        add(c, a);
        field->scale(c, a.at(0, 0));
        field->subtract_outer(c, filled(*field, 1, 1, x), a);
        subtract(c, a);
        CHECK(ntl(c) == ntl(filled(*field, 1, 67, y * y - y)));
      }
    }
  }
}

TEST(transposition) {
  Random random(3);
  for (const auto& field : sample_fields()) {
    use_field(*field, "transposition");
    const Matrix a = random.matrix(*field, 131, 203);
    CHECK(ntl(transposed(a.cols_from(5))) == NTL::transpose(ntl(a.cols_from(5))));
  }
}

TEST(nmod_mat_conversion) {
  const auto field = Field::make(65521);
  use_field(*field, "nmod_mat");
  const Matrix a = Random(4).matrix(*field, 40, 40);
  nmod_mat_t in_flint;
  nmod_mat_init(in_flint, 40, 40, 65521);
  to_flint(in_flint, a);
  nmod_mat_pow(in_flint, in_flint, 2);
  const Matrix square = from_flint(*field, in_flint);
  const bool refused = throws<std::invalid_argument>([&] { from_flint(*Field::make(7), in_flint); });
  nmod_mat_clear(in_flint);
  CHECK(refused && ntl(square) == ntl(product(a, a)));
  CHECK(throws<std::invalid_argument>([] { Field::make(91); }));
}

}  // namespace
}  // namespace sage_krylov::testing
