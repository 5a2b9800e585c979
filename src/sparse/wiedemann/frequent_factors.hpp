// Counts the summands of a square matrix A whose orders are powers of a few small irreducible polynomials g, such as
// the eigenvalues that repeat in a graph. The dimensions of the kernels of g(A), g(A)^2 and so on give those counts.
#pragma once

#include "sparse/wiedemann/summands.hpp"

namespace sage_krylov {

class FrequentFactors {
 public:
  // `chain` holds the invariant factors of A on some subspace. The polynomials g are the irreducible factors of
  // `common`.
  FrequentFactors(Polynomials chain, const Polynomial& common, Goal goal);

  // Estimates the time of all the ranks for the powers g^e in f, as a multiple of that of the rank of A.
  static Index weight(const Polynomial& f, Goal goal);
  // The kernels, and the part of the subspace that has no factor g, form a direct sum. Returns its summands if it is
  // the whole space.
  [[nodiscard]] std::optional<Summands> summands(const SparseMatrix& a, const SparseOptions& options) const;

 private:
  Polynomials chain_;                    // without the factors g
  std::vector<SquarefreePart> factors_;  // each g, with its highest exponent in the chain
  Goal goal_;
};

}  // namespace sage_krylov
