// The basis of the Frobenius form over the rationals, and the matrices that follow from it.
//
// frobenius/frobenius.hpp defines the basis W. It consists of the chains of one generator for each invariant factor.
// Its inverse has entries that are about n times as long as its own, so nothing here inverts it. The dual basis Z takes
// the place of W^-1. It is an invertible matrix with A Z = Z F for the form F, and comes from the transpose of A.
#pragma once

#include "canonical/numbering.hpp"
#include "frobenius/decomposition.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/rational_polynomial.hpp"

namespace sage_krylov {

// Returns the generators as rows of coprime integers. They are the same in every run. The invariant factors must be
// those of `a`.
RationalMatrix frobenius_generators(const RationalMatrix& a, const RationalPolynomials& invariants);
RationalMatrix frobenius_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                               const RationalMatrix& generators, CompanionFormat format);
// The generators are those of the transpose of `a`.
RationalMatrix dual_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                          const RationalMatrix& generators);
// Returns Z W, divided by the common factor of its entries. If W is a basis for A and Z is a dual basis for a similar
// matrix B, then that is an invertible S with S A = B S.
RationalMatrix similarity(const RationalMatrix& basis, const RationalMatrix& dual);

// Throws std::invalid_argument unless the polynomials are the invariant factors of `a` and the rows generate them.
void require_frobenius_form(const RationalMatrix& a, const RationalPolynomials& invariants,
                            const RationalMatrix& generators);

// The basis of the matrices X with A X = X B, in the order of canonical/numbering.hpp. They are made on demand.
class RationalIntertwiners {
 public:
  RationalIntertwiners(RationalPolynomials of_a, RationalPolynomials of_b);

  [[nodiscard]] Index dimension() const { return numbering_.dimension(); }
  // It needs the dual basis of A and the basis of B. Each result consists of coprime integers.
  [[nodiscard]] RationalMatrix basis_element(Index number, const RationalMatrix& dual,
                                             const RationalMatrix& basis) const;

 private:
  RationalPolynomials of_a_, of_b_;
  IntertwinerNumbering numbering_;
};

}  // namespace sage_krylov
