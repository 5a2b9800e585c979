#include "dense/products/split/crt_product.hpp"

#include <atomic>
#include <cmath>

#include "dense/cutoffs.hpp"
#include "dense/fields/arithmetics.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/products/split/crt_system.hpp"

namespace sage_krylov {
namespace {

// The moduli suffice for any inner dimension up to 2 to this power, which is more than any memory holds.
constexpr double most_depth_bits = 48;

// The binary logarithm that the product of the moduli must exceed for a dot product of one term. The last summand
// covers the rounding errors of this function and of the sums of logarithms to which it is compared.
double bits_for_one_term(const Field& field) {
  const std::vector<std::uint64_t>& p = field.modulus();
  const double below_top = p.size() > 1 ? (static_cast<double>(p[p.size() - 2]) + 1) * 0x1p-64 : 0;
  const double bits = std::log2(static_cast<double>(p.back()) + below_top) + 64 * static_cast<double>(p.size() - 1);
  return 2 * bits - std::log2(CrtSystem::usable_share) + 1e-3;
}

// Odd and pairwise coprime numbers, from the largest down. bits[s] is the logarithm of the product up to number s.
struct Moduli {
  std::vector<std::uint64_t> values;
  std::vector<double> bits;
};

// Returns no moduli if those that need as many bytes as `largest` are too few for that many bits.
Moduli moduli_from(std::uint64_t largest, double bits) {
  const std::uint64_t floor = largest > UINT16_MAX ? UINT16_MAX : largest > UINT8_MAX ? UINT8_MAX : 2;
  Moduli moduli;
  Limbs product{1};
  double total = 0;
  for (std::uint64_t m = largest; total <= bits; m -= 2) {
    if (m <= floor) return {};
    if (mpn_gcd_1(product.data(), std::ssize(product), m) != 1) continue;
    multiply_by_word(product, m);
    total += std::log2(static_cast<double>(m));
    moduli.values.push_back(m);
    moduli.bits.push_back(total);
  }
  return moduli;
}

class CrtProduct final : public SplitProduct {
 public:
  // `sample` is the ring of the largest modulus.
  CrtProduct(const Field& field, const Kernel& kernel, Moduli moduli, std::shared_ptr<const FieldWithMethods> sample)
      : SplitProduct(*sample),
        field_(field),
        kernel_(kernel),
        moduli_(std::move(moduli)),
        term_bits_(bits_for_one_term(field)),
        sample_ring_(std::move(sample)),
        systems_(moduli_.values.size()) {}

  ~CrtProduct() override {
    for (const auto& system : systems_) delete system.load();
  }

  [[nodiscard]] std::string name() const override { return "remainders"; }

 private:
  [[nodiscard]] Index count_for(Index depth) const override {
    const double bits = term_bits_ + std::log2(static_cast<double>(std::max<Index>(depth, 1)));
    return std::upper_bound(moduli_.bits.begin(), moduli_.bits.end() - 1, bits) - moduli_.bits.begin() + 1;
  }

  // The tables of a system are made when it is first used. If two threads make them at once, one copy is dropped. A
  // lock could stay locked in the child of a fork.
  [[nodiscard]] const Splitting& splitting_for(Index depth) const override {
    const Index count = count_for(depth);
    std::atomic<const CrtSystem*>& place = systems_[count - 1];
    const CrtSystem* known = place;
    if (known != nullptr) return *known;
    auto made = std::make_unique<const CrtSystem>(field_, kernel_, std::span(moduli_.values).first(count));
    return place.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

  [[nodiscard]] double conversion_cycles(ProductShape shape, Index right_rows) const override {
    const Index count = count_for(shape.k);
    const Index bits = field_.modulus_bits();
    const auto entries = [](Index rows, Index cols) {
      return static_cast<double>(rows) * static_cast<double>(cols) + (rows > 0 ? crt_block / 2.0 : 0);
    };
    return (entries(shape.m, shape.k) + entries(right_rows, shape.n)) * CrtSystem::split_cycles(bits, count) +
           entries(shape.m, shape.n) * CrtSystem::join_cycles(bits, count);
  }

  const Field& field_;
  const Kernel& kernel_;
  Moduli moduli_;
  double term_bits_;
  std::shared_ptr<const FieldWithMethods> sample_ring_;
  mutable std::vector<std::atomic<const CrtSystem*>> systems_;  // for each number of moduli
};

}  // namespace

// Small moduli multiply faster, but more of them are needed. The best size depends on the kernel.
std::unique_ptr<ProductMethod> crt_product(const Field& field, const Kernel& kernel) {
  const Index bits = field.modulus_bits();
  if (bits > dense_cutoffs.most_crt_bits) return nullptr;
  std::vector<std::pair<double, std::uint64_t>> sizes;
  for (const std::uint64_t largest : dense_cutoffs.largest_moduli) {
    const Index side = dense_cutoffs.typical_crt_side;
    const double product =
        make_crt_ring(largest, kernel)->product_cycles(side, side, side) / static_cast<double>(side * side);
    const double conversions = 3 * (CrtSystem::split_cycles(bits, 1) - CrtSystem::split_cycles(bits, 0));
    sizes.emplace_back((product + conversions) / std::log2(static_cast<double>(largest)), largest);
  }
  std::ranges::sort(sizes);
  for (const auto& [cycles, largest] : sizes) {
    Moduli moduli = moduli_from(largest, bits_for_one_term(field) + most_depth_bits);
    if (moduli.values.empty()) continue;
    return std::make_unique<CrtProduct>(field, kernel, std::move(moduli), make_crt_ring(largest, kernel));
  }
  return nullptr;
}

}  // namespace sage_krylov
