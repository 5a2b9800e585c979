#include <algorithm>
#include <array>
#include <bit>
#include <functional>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "dense/products/packed/scheme_product.hpp"
#include "dense/products/winograd.hpp"

namespace sage_krylov {
namespace {

class MapProduct final : public SchemeProduct {
 public:
  // A map is linear in the element, so only those of the single bits are encoded.
  MapProduct(const Field& field, const MapScheme& scheme)
      : SchemeProduct(scheme, 2),
        scheme_(scheme),
        maps_(256 * scheme.entry_bytes * scheme.map_bytes, Buffer::Fill::zero) {
    const Index degree = field.degree();
    unsigned f = 0;
    for (Index u = 0; u <= degree; ++u) f |= get_entry(field.defining_polynomial(), 0, u) << u;
    std::array<unsigned, 32> powers{1};
    for (Index u = 1; u < std::ssize(powers); ++u)
      powers[u] = powers[u - 1] << 1U ^ (std::bit_width(powers[u - 1]) == degree ? f : 0);

    for (Index number = 0; number < 256 * scheme.entry_bytes; ++number) {
      const auto byte = static_cast<unsigned>(number % 256);
      const Index lowest = byte & -byte;
      if (std::has_single_bit(byte)) {
        const Index bit = 8 * (number / 256) + std::countr_zero(byte);
        std::array<std::uint16_t, 16> images{};
        for (Index u = 0; u < degree; ++u) images[u] = powers[bit % scheme.bits + u] << (bit / scheme.bits * 4);
        scheme.encode(map(number), images.data());
      } else if (byte != 0) {
        const std::uint8_t* first = map(number - lowest);
        std::transform(first, first + scheme.map_bytes, map(number - byte + lowest), map(number), std::bit_xor());
      }
    }
  }

 private:
  [[nodiscard]] std::uint8_t* map(Index number) const { return maps_.data() + number * scheme_.map_bytes; }

  void pack_left(std::uint8_t* left, ConstView a) const override {
    scheme_.pack_maps(left, {a.data, a.rows, a.cols, a.stride, 0}, maps_.data());
  }

  const MapScheme& scheme_;
  Buffer maps_;
};

}  // namespace

std::unique_ptr<ProductMethod> map_product(const Field& field, const ListOf<MapScheme>* list) {
  for (Index i = 0; list != nullptr && i < list->count; ++i) {
    if (field.degree() > list->schemes[i].bits) continue;
    return std::make_unique<WinogradProduct>(std::make_unique<MapProduct>(field, list->schemes[i]),
                                             costs::winograd_byte * static_cast<double>(field.entry_bytes()),
                                             field.entry_bytes() == 1);
  }
  return nullptr;
}

}  // namespace sage_krylov
