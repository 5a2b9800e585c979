// This is algorithm='compressed', and the default. Long chains are computed in a compression; see compression.hpp.
#pragma once

#include <optional>

#include "krylov/chains.hpp"
#include "krylov/compression.hpp"

namespace sage_krylov {

// The maximal Krylov basis of some vectors. Below, K is the matrix whose rows are that basis.
class Orbit {
 public:
  // The chains are computed directly if none is as long as `probe`, or if the operator is too cheap to gain from a
  // compression. If `probe` is 0, a compression is always used. `random` is passed on to it, and has no effect on K.
  Orbit(const Operator& a, const Supply& supply, Index probe, Random* random);

  [[nodiscard]] const Indices& lengths() const { return chains_->lengths(); }
  [[nodiscard]] ChainForm form() const { return chains_->form(); }
  [[nodiscard]] Matrix basis() const { return leave(Matrix(chains_->basis())); }
  // These return X K, and X times the transpose of K^-1. For the second, K must be square.
  [[nodiscard]] Matrix lift(ConstView coordinates) const;
  [[nodiscard]] Matrix lift_dual(ConstView coordinates) const;

  // The working space is the compressed module if there is one, and else the space of `a`.
  [[nodiscard]] const Operator& working_operator(const Operator& a) const {
    return compression_ ? compression_->module() : a;
  }
  [[nodiscard]] ConstView working_basis() const { return chains_->basis(); }
  // Takes vectors from the working space to the space of `a`.
  [[nodiscard]] Matrix leave(Matrix vectors) const {
    return compression_ ? compression_->lift(vectors) : std::move(vectors);
  }

 private:
  std::optional<Compression> compression_;
  std::unique_ptr<Chains> chains_;
};

// Returns the same as `iterate`, but computes it in a compression.
Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);
// Calls `iterate` or `iterate_compressed`, whichever is estimated to be faster.
Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);

}  // namespace sage_krylov
