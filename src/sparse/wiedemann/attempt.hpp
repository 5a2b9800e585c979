// The random choices of block Wiedemann. They decide how long it takes, but never whether its answer is right.
#pragma once

#include "dense/fields/random.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

// The first attempts make choices that cost little and serve most matrices. Each failure raises the level, and with it
// the density of the random matrices. The choices are the same in every run and on every machine.
struct Attempt {
  Index width;  // the number of random vectors
  Index level = 0;
  Index round = 0;        // tells apart attempts of the same level
  Index projections = 0;  // for each vector, unless the generator is to choose them

  [[nodiscard]] Random random(std::uint64_t purpose) const;
  // A matrix of that shape, with a few entries in one row out of `spacing`.
  [[nodiscard]] SparseMatrix sketch(const Field& field, Index rows, Index cols, std::uint64_t purpose,
                                    Index spacing = 1) const;
};

// The attempt of that level, with a width that suits the matrix. That many given vectors take the places of up to half
// of the random ones.
Attempt usual_attempt(const SparseMatrix& a, Index level = 0, Index given = 0);
// Random vectors will most likely span a space if there are this many more of them than its dimension.
Index spare_vectors(const Field& field);

// A random matrix R that has the shape of the transpose of A. The product A R then has few invariant factors on the
// image of A, whatever the structure of A. It is the product of a fold, which matches rows with columns at random, and
// of layers with the determinant 1, which mix the coordinates.
struct Preconditioner {
  std::vector<SparseMatrix> factors;  // in the order in which they are applied
  bool is_odd;                        // whether the fold of a square matrix is an odd permutation
};
Preconditioner preconditioner_for(const SparseMatrix& a, const Attempt& attempt);

// Whatever the proper subspace, the probability that this many uniform vectors all lie in it is below 2^-96.
Index convincing_count(const Field& field);
// Returns uniform vectors for `a`, from the system's source of randomness. Only the functions without a proof use them.
// A checkpoint keeps them, so draws for one matrix must differ in their number to be independent.
Matrix unforeseeable_vectors(const SparseMatrix& a, Index count, Index number);

}  // namespace sage_krylov
