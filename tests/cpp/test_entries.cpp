#include "boundaries.hpp"
#include "dense/product.hpp"
#include "harness.hpp"
#include "oracle.hpp"
// Last, for FLINT's macros.
#include "dense/entries.hpp"
#include "dense/flint.hpp"

namespace sage_krylov::testing {
namespace {

Matrix filled(const Field& field, Index rows, Index cols, const NTL::ZZ_p& value) {
  NtlMatrix entry(NTL::INIT_SIZE, 1, 1);
  entry[0][0] = value;
  return gather_rows(gather_cols(from_ntl(field, entry), Indices(cols, 0)), Indices(rows, 0));
}

TEST(kernel_row_operations_at_the_extremes) {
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
}

TEST(composite_moduli_are_refused) {
  CHECK(throws<std::invalid_argument>([] { Field::make(91); }));
  CHECK(throws<std::invalid_argument>([] { field_of(NTL::power2_ZZ(70)); }));
  const auto ring = field_of(3 * NTL::NextPrime(NTL::power2_ZZ(70)));
  const Matrix three(*ring, 1, 1);
  set_entry(three, 0, 0, 3);
  CHECK(throws<std::invalid_argument>([&] { ring->invert(three); }));
}

}  // namespace
}  // namespace sage_krylov::testing
