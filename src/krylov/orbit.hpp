// algorithm='compressed': Krylov questions answered in a compressed module.
#pragma once

#include <optional>

#include "krylov/chains.hpp"
#include "krylov/compression.hpp"

namespace sage_krylov {

// The maximal Krylov basis K of some vectors. Long chains are followed in a compression of the operator.
class Orbit {
 public:
  // Follows the chains directly if none is as long as `probe`, or if the operator is cheap; `probe` = 0 always
  // compresses. `random` is as for Compression, and has no effect on the result.
  Orbit(const Operator& a, const Supply& supply, Index probe, Random* random);

  [[nodiscard]] const Indices& lengths() const { return chains_->lengths(); }
  [[nodiscard]] ChainForm form() const { return chains_->form(); }
  [[nodiscard]] Matrix basis() const { return leave(Matrix(chains_->basis())); }
  // X K, and X K^-T for a square K.
  [[nodiscard]] Matrix lift(ConstView coordinates) const;
  [[nodiscard]] Matrix lift_dual(ConstView coordinates) const;

  // The working space is the compressed module if there is one, and else the space of `a`.
  [[nodiscard]] const Operator& working_operator(const Operator& a) const {
    return compression_ ? compression_->module() : a;
  }
  [[nodiscard]] ConstView working_basis() const { return chains_->basis(); }
  // From the working space to that of `a`.
  [[nodiscard]] Matrix leave(Matrix vectors) const {
    return compression_ ? compression_->lift(vectors) : std::move(vectors);
  }

 private:
  std::optional<Compression> compression_;
  std::unique_ptr<Chains> chains_;
};

// As `iterate`, in a compression.
Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);
// Whichever of the two is faster.
Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);

}  // namespace sage_krylov
