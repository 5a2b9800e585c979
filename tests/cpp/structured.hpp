// Seeded inputs that are far from generic, over NTL's current field.
#pragma once

#include "dense/fields/random.hpp"
#include "oracle.hpp"

namespace sage_krylov::testing {

NTL::ZZ_pX random_monic(const Field& field, Random& random, Index degree);
// Monic polynomials of total degree n, each dividing the next, often repeated and often with repeated factors.
std::vector<NTL::ZZ_pX> random_invariants(const Field& field, Random& random, Index n);
NtlMatrix companion_blocks(const std::vector<NTL::ZZ_pX>& polynomials);
// A similar matrix: anything from a permutation of `a` to a dense one.
NtlMatrix disguised(const Field& field, Random& random, NtlMatrix a);
// Triangular, banded, sparse, a map of the basis, or with random invariants.
NtlMatrix structured_matrix(const Field& field, Random& random, Index n);
// Among them zero vectors, unit vectors, repeats, and iterates of earlier ones.
NtlMatrix awkward_vectors(const Field& field, Random& random, const NtlMatrix& a, Index count);

}  // namespace sage_krylov::testing
