// One attempt at a linear system. Let A have any shape, let Y be some further columns, and let R be a preconditioner.
// Block Wiedemann runs on B = A R, from the block W = [A Z | Y] for a random sketch Z.
//
// The Krylov space then lies in the image of [A | Y], so its dimension bounds the rank from below. And every iterate is
// [A | Y] times a known vector, so each relation yields a vector of the kernel.
#pragma once

#include <optional>

#include "runtime/job.hpp"
#include "sparse/wiedemann/generator.hpp"

namespace sage_krylov {

class ImageRun {
 public:
  // The rows of `y` are the further columns. Neither dimension of `a` may be 0.
  ImageRun(const SparseMatrix& a, ConstView y, const Attempt& attempt);
  ImageRun(const SparseMatrix& a, const Attempt& attempt) : ImageRun(a, Matrix(a.field(), 0, a.rows()), attempt) {}

  // The rank of [A | Y] is certainly at least this.
  [[nodiscard]] Index dimension() const { return generator_.dimension; }
  // Returns at most `count` random vectors of the kernel of [A | Y], which need not be independent.
  [[nodiscard]] Matrix kernel_vectors(Index count) const;
  // Whether all the recurrences are relations, so that the Krylov space has exactly that dimension.
  [[nodiscard]] bool is_exact() const;
  // Returns the rows x with A x = y for the rows y, unless this attempt fails to find them.
  [[nodiscard]] std::optional<Matrix> solutions() const;
  // Returns the determinant of A, which must be square and have the size `dimension`.
  [[nodiscard]] Matrix determinant() const;

 private:
  // Vectors as the columns of a block, and their images under [A | Y].
  struct Candidates {
    Matrix vectors, images;
  };
  [[nodiscard]] Candidates candidates(const PolyMatrix& recurrences) const;

  Phase phase_{"block Wiedemann"};
  Attempt attempt_;
  Index further_;
  Preconditioner preconditioner_;
  SparseMatrix augmented_, start_;  // [A | Y], and the block that it maps to W
  Generator generator_;
};

}  // namespace sage_krylov
