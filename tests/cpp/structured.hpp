// Seeded inputs that are far from generic, over NTL's current field.
#pragma once

#include "dense/fields/random.hpp"
#include "oracle.hpp"

namespace sage_krylov::testing::inline ORACLE {

NtlPolynomial random_monic(const Field& field, Random& random, Index degree);
// Monic polynomials of total degree n, each dividing the next, often repeated and often with repeated factors.
std::vector<NtlPolynomial> random_invariants(const Field& field, Random& random, Index n);
NtlMatrix companion_blocks(const std::vector<NtlPolynomial>& polynomials);
// Returns a matrix that is similar to `a`. The change of basis can be anything from a permutation to a dense matrix.
NtlMatrix disguised(const Field& field, Random& random, NtlMatrix a);
// Returns a matrix that is triangular, banded or sparse, that maps unit vectors to unit vectors, or that has random
// invariant factors.
NtlMatrix structured_matrix(const Field& field, Random& random, Index n);
// Returns vectors among which are zero vectors, unit vectors, repeats, and iterates of earlier ones.
NtlMatrix awkward_vectors(const Field& field, Random& random, const NtlMatrix& a, Index count);

// Returns values that are mostly small, and sometimes as large as `most`.
Indices unbalanced(Random& random, Index count, Index most);
// The lengths of its rows are such values.
PolyMatrix random_poly_matrix(const Field& field, Random& random, Index rows, Index cols, Index most);

// Runs the test over the sample fields in turn. The second half of the rounds have low cut-offs.
void for_each_case(std::uint64_t seed, Index count, const std::function<void(const Field&, Random&)>& test);

// Version 14 of the formatter never accepts the closing comment of a nested inline namespace.
// clang-format off
}  // namespace sage_krylov::testing::inline ORACLE
// clang-format on
