// A draw is one attempt at the Frobenius form, with the pseudo-random vectors that its number selects. Draw 0 is the
// deterministic algorithm, which starts from the unit vectors and always succeeds.
#pragma once

#include <optional>

#include "frobenius/cyclic_split.hpp"
#include "frobenius/frobenius.hpp"
#include "polymat/diagonal_smith.hpp"

namespace sage_krylov {

class Draw {
 public:
  // Computes the first maximal Krylov basis, which spans the whole space. The matrix must outlive the draw.
  Draw(ConstView matrix, std::uint64_t number);

  [[nodiscard]] const Orbit& orbit() const { return orbit_; }
  [[nodiscard]] const ChainForm& form() const { return form_; }
  // Does the rest of the work. It returns nothing if that needs too many rounds.
  std::optional<FrobeniusForm> finish(bool with_basis);

 private:
  Random* random() { return number_ == 0 ? nullptr : &padding_; }
  Matrix basis_for(CyclicSum sum, const Smith& smith);

  std::uint64_t number_;
  Random padding_;
  std::unique_ptr<DenseOperator> dense_;  // it is null if the orbit has a compression
  Orbit orbit_;
  ChainForm form_;
};

}  // namespace sage_krylov
