// Finds generators for which the division of division.hpp is sure to succeed. It makes no pseudo-random choice, and
// takes O(log n) maximal Krylov bases. doc/sorting.rst has the proof.
//
// Let V be the space, and let q be an irreducible polynomial. Layer i of q is the quotient of V q(A)^i by V q(A)^(i+1).
// It is a vector space over the field of the polynomials modulo q. Let d be its dimension over that field. A list of
// vectors u is sorted if, for every q and every i, the first d of the vectors u q(A)^i are a basis of that layer. The
// chains of a sorted list have the invariant factors as their polynomials, from the largest to the least.
#pragma once

#include "krylov/chain_form.hpp"

namespace sage_krylov {

struct SortedGenerators {
  Matrix vectors;
  Index krylov_bases;  // the number of maximal Krylov bases that were computed
};

// The form must be triangular, and the vectors are returned in its coordinates.
SortedGenerators sorted_generators(const ChainForm& form);

}  // namespace sage_krylov
