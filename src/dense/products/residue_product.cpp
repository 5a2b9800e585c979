#include "dense/products/residue_product.hpp"

#include <array>
#include <cmath>

#include "dense/fields/arithmetics.hpp"
#include "dense/fields/limbs.hpp"
#include "dense/products/residue_system.hpp"
#include "runtime/cutoffs.hpp"
#include "runtime/threads.hpp"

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
  return 2 * bits - std::log2(ResidueSystem::usable_share) + 1e-3;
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

// A right factor, as its residues. They are packed if `is_packed` holds, and are otherwise left as they are.
class ResidueFactor final : public Multiplier {
 public:
  ResidueFactor(const ResidueSystem& system, ConstView b, bool is_packed, Index block_rows)
      : system_(system), block_rows_(block_rows), residues_(system.split_right(b)), factors_(system.size()) {
    const ProductShape shape{0, b.rows, b.cols};
    for_each_modulus(
        is_packed ? system.ring(0).method_for_factor(b.rows, b.cols).preparing_cycles(shape) : 0, [&](Index s) {
          const View plane = system.plane(residues_, s);
          factors_[s] = is_packed ? system.ring(s).prepare(plane) : std::make_unique<PlainMultiplier>(plane);
        });
    if (is_packed) residues_ = {};
  }

  void multiply(View c, ConstView a, Update update) const override {
    const Index height = ceil_div(c.rows, ceil_div(c.rows, block_rows_));
    for (Index first = 0; first < c.rows; first += height) {
      const View target = c.row_range(first, std::min(height, c.rows - first));
      const Residues left = system_.split_left(a.row_range(first, target.rows));
      const Residues products = system_.undefined(target.rows, c.cols);
      const double cycles = system_.ring(0).product_cycles(target.rows, a.cols, c.cols);
      for_each_modulus(costs::residue_prepared_share * cycles, [&](Index s) {
        factors_[s]->multiply(system_.plane(products, s), system_.plane(left, s), Update::assign);
      });
      system_.join(target, products, update);
    }
  }

 private:
  // The threads share out the moduli if there are enough of them. Otherwise they all work on one modulus after another.
  template <class Visit>
  void for_each_modulus(double cycles, const Visit& visit) const {
    const int threads = threads_for(cycles * static_cast<double>(system_.size()));
    if (threads == 1 || threads_for(cycles) < threads || system_.size() >= 3 * Index{threads}) {
      return parallel_each(system_.size(), cycles, visit);
    }
    for (Index s = 0; s < system_.size(); ++s) visit(s);
  }

  const ResidueSystem& system_;
  Index block_rows_;
  Residues residues_;
  std::vector<std::unique_ptr<Multiplier>> factors_;
};

class ResidueProduct final : public ProductMethod {
 public:
  ResidueProduct(const Field& field, const Kernel& kernel, Moduli moduli)
      : field_(field),
        kernel_(kernel),
        moduli_(std::move(moduli)),
        term_bits_(bits_for_one_term(field)),
        sample_(make_residue_ring(moduli_.values[0], kernel)),
        systems_(moduli_.values.size()) {}

  ~ResidueProduct() override {
    for (const auto& system : systems_) delete system.load();
  }

  [[nodiscard]] std::string name() const override { return "residues"; }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    const ProductShape shape{c.rows, a.cols, c.cols};
    const ResidueSystem& system = system_for(a.cols);
    const bool packs = is_packed(shape);
    ResidueFactor(system, b, packs, packs ? cutoffs.residue_rows : tall_rows(shape)).multiply(c, a, update);
  }

  [[nodiscard]] std::unique_ptr<Multiplier> prepare(ConstView b) const override {
    return std::make_unique<ResidueFactor>(system_for(b.rows), b, true, cutoffs.residue_rows);
  }

  [[nodiscard]] double preparing_cycles(ProductShape shape) const override {
    return total_cycles({0, shape.k, shape.n}, shape.k,
                        sample_->method_for_factor(shape.k, shape.n).preparing_cycles(shape));
  }
  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    return total_cycles(shape, 0, sample_->method_for_factor(shape.k, shape.n).prepared_cycles(shape));
  }
  [[nodiscard]] double cycles(ProductShape shape) const override {
    return total_cycles(shape, shape.k, sample_->product_cycles(shape.m, shape.k, shape.n));
  }
  [[nodiscard]] double packed_bytes(Index k, Index n) const override {
    return static_cast<double>(count_for(k)) * sample_->prepared_bytes(k, n);
  }

 private:
  [[nodiscard]] Index count_for(Index depth) const {
    const double bits = term_bits_ + std::log2(static_cast<double>(std::max<Index>(depth, 1)));
    return std::upper_bound(moduli_.bits.begin(), moduli_.bits.end() - 1, bits) - moduli_.bits.begin() + 1;
  }

  // The tables of a system are made when it is first used. If two threads make them at once, one copy is dropped. A
  // lock could stay locked in the child of a fork.
  [[nodiscard]] const ResidueSystem& system_for(Index depth) const {
    const Index count = count_for(depth);
    std::atomic<const ResidueSystem*>& place = systems_[count - 1];
    const ResidueSystem* known = place;
    if (known != nullptr) return *known;
    auto made = std::make_unique<const ResidueSystem>(field_, kernel_, std::span(moduli_.values).first(count));
    return place.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

  // The residues of the left factor and of the result are made for one block of rows at a time. Short blocks stay in
  // the cache, and share one packed right factor. Winograd's method needs taller ones, and packs for itself. Even those
  // have no more residues than the right factor.
  [[nodiscard]] static Index tall_rows(ProductShape shape) {
    return std::max(cutoffs.residue_rows, ceil_div(std::min(shape.k, shape.n), 2));
  }
  [[nodiscard]] bool is_packed(ProductShape shape) const {
    if (shape.m <= cutoffs.residue_rows) return false;
    const ProductShape block{std::min(shape.m, tall_rows(shape)), shape.k, shape.n};
    const ProductMethod& method = sample_->method_for(block);
    return method.cycles(block) >= method.preparing_cycles(block) + method.prepared_cycles(block);
  }

  // `right_rows` rows of the right factor are split, and the work for each modulus takes `each` cycles.
  [[nodiscard]] double total_cycles(ProductShape shape, Index right_rows, double each) const {
    const Index count = count_for(shape.k);
    const Index bits = field_.modulus_bits();
    const auto entries = [](Index rows, Index cols) {
      return static_cast<double>(rows) * static_cast<double>(cols) + (rows > 0 ? residue_block / 2.0 : 0);
    };
    return costs::residue_call + static_cast<double>(count) * each +
           (entries(shape.m, shape.k) + entries(right_rows, shape.n)) * ResidueSystem::split_cycles(bits, count) +
           entries(shape.m, shape.n) * ResidueSystem::join_cycles(bits, count);
  }

  const Field& field_;
  const Kernel& kernel_;
  Moduli moduli_;
  double term_bits_;
  std::shared_ptr<const FieldWithMethods> sample_;  // the ring of the largest modulus, for the estimates
  mutable std::vector<std::atomic<const ResidueSystem*>> systems_;  // for each number of moduli
};

}  // namespace

// Small moduli multiply faster, but more of them are needed. The best size depends on the kernel.
std::unique_ptr<ProductMethod> residue_product(const Field& field, const Kernel& kernel) {
  const Index bits = field.modulus_bits();
  if (bits > cutoffs.most_residue_bits) return nullptr;
  std::vector<std::pair<double, std::uint64_t>> sizes;
  for (const std::uint64_t largest : cutoffs.largest_moduli) {
    const Index side = cutoffs.typical_residue_side;
    const double product =
        make_residue_ring(largest, kernel)->product_cycles(side, side, side) / static_cast<double>(side * side);
    const double conversions = 3 * (ResidueSystem::split_cycles(bits, 1) - ResidueSystem::split_cycles(bits, 0));
    sizes.emplace_back((product + conversions) / std::log2(static_cast<double>(largest)), largest);
  }
  std::ranges::sort(sizes);
  for (const auto& [cycles, largest] : sizes) {
    Moduli moduli = moduli_from(largest, bits_for_one_term(field) + most_depth_bits);
    if (!moduli.values.empty()) return std::make_unique<ResidueProduct>(field, kernel, std::move(moduli));
  }
  return nullptr;
}

}  // namespace sage_krylov
