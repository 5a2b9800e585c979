// Powers and polynomials of a square matrix, by products or in a Krylov basis, whichever is faster.
// `known` is a decomposition of `a` that the caller already has, or null.
#pragma once

#include "frobenius/decomposition.hpp"

namespace sage_krylov {

// Throws SingularMatrix if k is negative and `a` is singular.
Matrix power(ConstView a, const Exponent& k, const Decomposition* known = nullptr);
Matrix evaluate(ConstView a, const Polynomial& f, const Decomposition* known = nullptr);
// Returns V A^k for the rows of V, mostly without forming A^k. It throws as `power` does.
Matrix apply_power(ConstView a, const Exponent& k, ConstView vectors, const Decomposition* known = nullptr);

// Estimates of processor cycles, by which those two functions choose their method for a matrix of that size.
struct RouteCycles {
  double product;        // a product of two matrices
  double decomposition;  // the Frobenius form, and the evaluation of a polynomial on it
  double squaring;       // the square of a polynomial modulo the minimal polynomial
};
RouteCycles route_cycles(const Field& field, Index size);

}  // namespace sage_krylov
