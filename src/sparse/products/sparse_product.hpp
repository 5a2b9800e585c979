// The product of a sparse matrix with a block, which is a dense matrix whose columns are the vectors.
//
// The rows of the matrix are cut into windows, which are the tasks of the threads. Over GF(p^k) with the generator t,
// the matrix is a sum of powers of t times matrices over GF(p), which are called its planes. Each window sums those by
// Horner's rule while its part of the block is in the cache.
#pragma once

#include "dense/kernels/select.hpp"
#include "sparse/products/packing.hpp"

namespace sage_krylov {

class SparseProduct {
 public:
  // It serves blocks of any width, but is laid out for this one if it is not 0.
  explicit SparseProduct(const SparseMatrix& a, Index width = 0, const Kernel& kernel = kernel_choice().active());

  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }

  // Sets y to A x, or adds that to it. Both blocks must consist of whole rows of a Matrix.
  void multiply(View y, ConstView x, bool adds = false) const;
  // Returns the rows A v for the rows v of `vectors`.
  [[nodiscard]] Matrix images_of(ConstView vectors) const;
  [[nodiscard]] double cycles(Index width) const;

 private:
  struct Window {
    Index first, count;
    std::vector<PackedRows> planes;
  };

  void multiply_window(const Window& window, View y, ConstView x, bool adds) const;

  const Field* field_;
  Index rows_, cols_;
  SparsePrime prime_;
  std::vector<Window> windows_;
  Index entries_;
};

// Estimates the cycles of a product with that many vectors.
double sparse_cycles(const Field& field, Index entries, Index rows, Index width);
// The least number of vectors, from `count` on, whose entries fill whole registers. One vector is not padded.
Index padded_width(const Field& field, Index count);
// The number of vectors whose entries take about that many bytes.
Index width_of_bytes(const Field& field, Index bytes);
// Returns the block with these vectors, and with zero vectors after them up to the padded width.
Matrix block_of(ConstView vectors);

}  // namespace sage_krylov
