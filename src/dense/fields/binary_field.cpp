// The arithmetic of GF(2), with one bit for each entry.
#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/products/direct/binary_product.hpp"
#include "dense/products/packed/scheme_product.hpp"
#include "dense/products/winograd.hpp"
#include "dense/storage/bits.hpp"

namespace sage_krylov {
namespace {

constexpr std::uint64_t two = 2;

class BinaryField final : public FieldWithMethods {
 public:
  explicit BinaryField(const Kernel& kernel) : FieldWithMethods({&two, 1}, 0) {
    offer(std::make_unique<SelectedRows>());
    offer(std::make_unique<NarrowTables>());
    auto tables = std::make_unique<SchemeProduct>(*kernel.bits, 2);
    offer(std::make_unique<WinogradProduct>(std::move(tables), costs::winograd_byte / 8, true));
  }

  void add(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void subtract(View c, ConstView a) const override { merge_bits<false>(c, a); }
  void scale(View c, ConstView scalar) const override {
    if (is_zero(scalar)) set_zero(c);
  }
  void invert(View /*one*/) const override {}
  void subtract_outer(View c, ConstView column, ConstView row) const override {
    if (!c.empty()) add_selected_rows(c, column, row);
  }

  [[nodiscard]] const FieldCutoffs& tuning() const override { return dense_cutoffs.binary; }
};

}  // namespace

std::shared_ptr<const Field> make_binary_field(const Kernel& kernel) { return std::make_shared<BinaryField>(kernel); }

}  // namespace sage_krylov
