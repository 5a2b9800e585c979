// The product for p between 2^32 and 2^64, by the Chinese remainder theorem. It takes at most 20 products of matrices
// of bytes, where digits would take up to 64.
#pragma once

#include "dense/products/digit_product.hpp"

namespace sage_krylov {

// A list of pairwise coprime moduli m[s] below 256. Their product M is more than twice any sum of `depth` products of
// entries.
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
  std::vector<ResidueWeights> left;  // these turn x into x modulo m[s]
  // These turn x into x m[s] / M modulo m[s]. The result for m[s] is then the coefficient of M / m[s] in the whole.
  std::vector<ResidueWeights> right;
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
