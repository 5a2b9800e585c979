// The arithmetic of GF(2), with one bit for each entry.
#include <algorithm>

#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/products/binary_product.hpp"
#include "dense/storage/bits.hpp"
#include "runtime/cutoffs.hpp"

namespace sage_krylov {
namespace {

constexpr std::uint64_t two = 2;

class BinaryField final : public Field {
 public:
  BinaryField() : Field({&two, 1}, 0) {}

  void add(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void subtract(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void scale(View c, ConstView scalar) const override {
    if (is_zero(scalar)) set_zero(c);
  }
  void invert(View /*one*/) const override {}
  void subtract_outer(View c, ConstView column, ConstView row) const override {
    if (!c.empty()) add_binary_product(c, column, row);
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    add_binary_product(c, a, b);
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    return std::make_unique<PlainMultiplier>(b);
  }

  [[nodiscard]] double product_cycles(Index m, Index k, Index n) const override {
    const Index for_eight_rows = std::min(costs::binary_row_additions * m, m + costs::binary_table);
    const double additions = static_cast<double>(k) * static_cast<double>(for_eight_rows) / 8;
    return costs::binary_call + additions * (costs::binary_addition + costs::binary_added_bit * static_cast<double>(n));
  }

  [[nodiscard]] const FieldCutoffs& tuning() const override { return cutoffs.binary; }
};

}  // namespace

std::shared_ptr<const Field> make_binary_field() { return std::make_shared<BinaryField>(); }

}  // namespace sage_krylov
