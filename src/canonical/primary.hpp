// The forms of a matrix A that rest on the irreducible factors of its invariant factors.
//
// Each invariant factor is a product of powers g^e of irreducible polynomials, and those powers are the elementary
// divisors of A. Both forms here have one diagonal block for each of them. Like the rest of the library they act on
// rows, so they are the transposes of the forms that Sage shows.
#pragma once

#include "frobenius/decomposition.hpp"

namespace sage_krylov {

struct PrimaryPart {
  Polynomial factor;  // monic and irreducible
  Indices exponents;  // its exponent in the last invariant factor, in the one before that, and so on while it is not 0
};
using PrimaryParts = std::vector<PrimaryPart>;

// Factors the invariant factors. The parts are sorted by `compare` of their factors.
PrimaryParts primary_parts(const Polynomials& invariants);

enum class PrimaryBlock : std::uint8_t {
  companion,  // the companion matrix of g^e
  jordan      // e companion matrices of g, with identity matrices just below them
};

// Returns the basis W for which W A W^-1 has such blocks, in the order of the parts and of their exponents. The parts
// must be those of the decomposition, in any order.
Matrix primary_basis(const Decomposition& decomposition, const PrimaryParts& parts, PrimaryBlock block);

// Returns the polynomial N of least degree for which N(A) is nilpotent and A - N(A) is semisimple, which means that its
// minimal polynomial has no repeated factor. The argument is the minimal polynomial of A.
Polynomial nilpotent_part(const Polynomial& minimal_polynomial);

}  // namespace sage_krylov
