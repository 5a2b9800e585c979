// This is algorithm='compressed', and the default. Long chains are computed in a compression; see compression.hpp.
#pragma once

#include "krylov/chains.hpp"
#include "krylov/compression.hpp"
#include "krylov/spanning_chain.hpp"

namespace sage_krylov {

// The length up to which a chain is followed directly, in the hope that it ends.
Index usual_probe(Index size);

// The minimal polynomial of the row v, if its degree is below `limit`. No more iterates than that are computed.
std::optional<Polynomial> short_vector_minpoly(ConstView a, ConstView v, Index limit);

// The maximal Krylov basis of some vectors. Below, K is the matrix whose rows are that basis.
class Orbit {
 public:
  // The chains are computed directly if none is as long as `probe`, or if the operator is too cheap to gain from a
  // compression. If `probe` is 0, a compression is always used. `random` is passed on to it, and has no effect on K.
  Orbit(const Operator& a, const Supply& supply, Index probe, Random* random);

  [[nodiscard]] const Indices& lengths() const { return lengths_; }
  [[nodiscard]] ChainForm form() const;
  [[nodiscard]] Matrix basis() const;
  // These return X K, and X times the transpose of K^-1. For the second, K must be square.
  [[nodiscard]] Matrix lift(ConstView coordinates) const;
  [[nodiscard]] Matrix lift_dual(ConstView coordinates) const;

  // The working space is the compressed module if there is one, and else the space of `a`.
  [[nodiscard]] const Compression* compression() const { return compression_.get(); }
  [[nodiscard]] ConstView working_basis() const;
  // The factorisation of the working basis. It is computed now if spanning_chain.hpp has found that basis.
  [[nodiscard]] const Echelon& working_echelon() const;
  // Whether generator_polynomials applies to the form of the compression.
  [[nodiscard]] bool spans_by_last_coordinate() const { return spanning_ && spanning_->by_last_coordinate; }

 private:
  void follow_after_first_chain(const Operator& a, const Supply& supply);
  void follow_in_module(const Supply& supply, ConstView seed);

  std::unique_ptr<Compression> compression_;
  // Exactly one of these two is present.
  std::unique_ptr<Chains> chains_;
  std::unique_ptr<SpanningChain> spanning_;
  // These two belong to the spanning chain, and are computed when they are first asked for.
  mutable Matrix spanning_iterates_;
  mutable std::unique_ptr<Echelon> spanning_echelon_;
  Indices lengths_;
};

// Returns the same as `iterate`, by single steps or by doubling. Neither way divides.
Matrix step_or_double(const Operator& a, ConstView vectors, IndexSpan counts);
// Returns the same, but computes it in a compression.
Matrix iterate_compressed(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);
// Returns the same, by whichever way is estimated to be fastest.
Matrix iterate_fastest(const Operator& a, ConstView vectors, IndexSpan counts, Random* random);

}  // namespace sage_krylov
