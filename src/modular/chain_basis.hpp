// A basis modulo a part of n that consists of a few chains of iterates.
//
// The chains are chosen modulo the base. A matrix that is invertible there is invertible modulo each of its powers.
#pragma once

#include <optional>

#include "krylov/chain_form.hpp"
// Last, for FLINT's macros.
#include "modular/parts.hpp"

namespace sage_krylov::modular {

class ChainBasis {
 public:
  // Returns nothing if the matrix needs too many chains, as it does if it is nearly scalar modulo the base.
  static std::optional<ChainBasis> find(const Part& part, ConstView a);

  [[nodiscard]] Polynomial characteristic_polynomial() const;
  [[nodiscard]] Matrix evaluate(const Polynomial& g) const;

 private:
  ChainBasis() = default;

  Matrix basis_, inverse_;
  ChainForm form_;
};

}  // namespace sage_krylov::modular
