// Lays out rows of a sparse matrix over GF(p) for the loops of dense/kernels/sparse/interface.hpp.
//
// A row is cut into pieces: its small values apart from the others, and none so long that a sum could overflow. Pieces
// of the same kind and length form a run.
#pragma once

#include "dense/kernels/sparse/interface.hpp"
#include "sparse/sparse_matrix.hpp"

namespace sage_krylov {

class PackedRows {
 public:
  void multiply(const SparseBlocks& blocks, const SparsePrime& prime, bool adds) const;

 private:
  friend class Packer;
  struct Run {
    SparseLoop loop;
    Index rows, length;
    Index values;  // where they begin
    bool adds;
  };

  std::vector<Run> runs_;
  std::vector<Position> targets_, columns_;
  std::vector<std::uint8_t> values_;
};

class Packer {
 public:
  Packer(const Field& prime_field, const SparseLoops& loops, bool is_for_one_vector);

  // Packs the rows from `first` to before `last`, with these values in place of their own. A value may be zero.
  [[nodiscard]] PackedRows pack(const SparseMatrix& a, Index first, Index last, View values) const;

 private:
  void append_value(std::vector<std::uint8_t>& bytes, ConstView value) const;

  const Field& field_;
  SparseLoop loop_, small_loop_;
  bool has_pieces_;  // whether a value is stored in pieces
  Index longest_;    // of a piece
  Matrix factor_;    // by which the values are multiplied, unless they are small
};

// Whether products with the matrix are much faster because most of its values are small integers.
bool has_mostly_small_values(const SparseMatrix& a);

}  // namespace sage_krylov
