// The conversion of matrices over GF(p) to their remainders modulo small numbers, and back by the Chinese remainder
// theorem.
//
// Let the moduli m[s] be odd and pairwise coprime, and let M be their product. An integer x from 0 to M - 1 is the sum
// of c[s] M / m[s], minus q M, where c[s] is x m[s] / M modulo m[s], and q is the integer part of the sum of
// c[s] / m[s]. The factor m[s] / M is put into the remainders of the right factor, so that the product of the
// remainders is c[s] itself. Only x modulo p is wanted, so M / m[s] and M are replaced by their remainders modulo p.
#pragma once

#include "dense/kernels/kernel.hpp"
#include "dense/products/split/split_product.hpp"

namespace sage_krylov {

class CrtSystem final : public Splitting {
 public:
  // The integers that are to be recovered must be below this share of M.
  static constexpr double usable_share = 63.0 / 64;

  // The moduli must be below 2^24, and need the same number of bytes.
  CrtSystem(const Field& field, const Kernel& kernel, std::span<const std::uint64_t> moduli);

  [[nodiscard]] Index size() const override { return std::ssize(rings_); }
  [[nodiscard]] const FieldWithMethods& ring(Index s) const override { return *rings_[s]; }
  [[nodiscard]] Parts split_left(ConstView a) const override { return split(a, left_weights_); }
  [[nodiscard]] Parts split_right(ConstView b) const override { return split(b, right_weights_); }
  void join(View c, const Parts& products, Update update) const override;

  // Estimates of the cycles for each entry, for a field with that many bits and that many moduli.
  static double split_cycles(Index bits, Index moduli);
  static double join_cycles(Index bits, Index moduli);

 private:
  [[nodiscard]] Parts split(ConstView a, const Buffer& weights) const;
  [[nodiscard]] Buffer scratch() const;

  const Field& field_;
  std::vector<std::shared_ptr<const FieldWithMethods>> rings_;
  const CrtLoops* loops_;
  std::vector<double> values_;
  std::vector<double> inverses_;
  CrtSizes sizes_;
  Buffer left_weights_;
  Buffer right_weights_;
  Buffer cofactors_;
};

}  // namespace sage_krylov
