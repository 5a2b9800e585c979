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
  explicit BinaryField(const Kernel& kernel) : FieldWithMethods({&two, 1}, 0), kernel(kernel) {
    offer(std::make_unique<SelectedRows>());
    offer(std::make_unique<NarrowTables>());
    for (const Scheme* scheme : {kernel.bits, kernel.bit_squares}) {
      if (scheme == nullptr) continue;
      offer(std::make_unique<WinogradProduct>(std::make_unique<SchemeProduct>(*scheme, 2), costs::winograd_byte / 8,
                                              true));
    }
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

  const Kernel& kernel;
};

}  // namespace

std::shared_ptr<const Field> make_binary_field(const Kernel& kernel) { return std::make_shared<BinaryField>(kernel); }

const Kernel& kernel_of_binary_field(const Field& field) { return dynamic_cast<const BinaryField&>(field).kernel; }

}  // namespace sage_krylov
