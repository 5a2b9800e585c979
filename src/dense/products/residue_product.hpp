// The product for p above 2^32, by the Chinese remainder theorem: about 18 products of bytes instead of 64.
#pragma once

#include "dense/products/digit_product.hpp"

namespace sage_krylov {

// Pairwise coprime moduli m[s] below 256, with a product M that is more than twice any sum of `depth` products.
struct ResidueSystem {
  static constexpr Index greatest_depth = Index{1} << 20;
  // The integers modulo m, stored in bytes. They serve only for products, so m need not be prime.
  struct Ring {
    std::shared_ptr<const Field> field;
    const DigitCodec& codec;
  };
  using MakeRing = Ring (*)(std::uint64_t m);

  ResidueSystem(const Kernel& kernel, const WordPrime& prime, Index depth, MakeRing make_ring);
  [[nodiscard]] Index size() const { return std::ssize(rings); }
  [[nodiscard]] double cycles(Index m, Index k, Index n) const;

  const Kernel& kernel;
  const WordPrime& prime;
  const Index depth;
  std::vector<Ring> rings;
  std::vector<ResidueWeights> left;   // give x modulo m[s]
  std::vector<ResidueWeights> right;  // give x m[s] / M modulo m[s], so that products are coefficients of M / m[s]
  std::vector<Cofactor> cofactors;
  std::uint64_t minus_product = 0;
};

class ResidueMultiplier final : public Multiplier {
 public:
  ResidueMultiplier(const ResidueSystem& system, ConstView b);
  void multiply(View c, ConstView a, Update update) const override;

 private:
  [[nodiscard]] Matrix reduce(ConstView a, const std::vector<ResidueWeights>& weights) const;
  [[nodiscard]] View plane(const Matrix& planes, Index s) const;

  const ResidueSystem& system_;
  std::vector<std::unique_ptr<DigitMultiplier>> multipliers_;  // one for each modulus
};

}  // namespace sage_krylov
