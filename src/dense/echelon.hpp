// Rank-profile elimination of rows that arrive in batches.
//
// A row is kept if it is independent of the rows kept before it. With K the matrix of the kept rows, the class
// holds K Q = L U for a permutation Q of the columns. All but O(n^2) of the work is in matrix products.
#pragma once

#include "dense/entries.hpp"

namespace sage_krylov {

class Echelon {
 public:
  // What became of a batch: the positions in it of the kept rows and of the others, each increasing.
  struct Outcome {
    Indices kept;
    Indices dependent;
    // Row i, given to `combinations`, expresses row dependent[i] in the kept rows. Valid until the next insertion.
    ConstView relations;
  };

  // Room for `capacity` rows is set aside at once; more is found when needed.
  Echelon(const Field& field, Index cols, Index capacity = 0) : lu_(Matrix::undefined(field, capacity, cols)) {}
  // Throws SingularMatrix unless `a` is invertible.
  static Echelon of_invertible(ConstView a);

  Outcome insert(ConstView rows);
  // Forgets the rows that were kept after the first `rank`.
  void truncate(Index rank) { rank_ = rank; }

  [[nodiscard]] const Field& field() const { return *lu_.field; }
  [[nodiscard]] Index rank() const { return rank_; }
  // The columns that hold no pivot: their unit vectors complete K to a basis.
  [[nodiscard]] Indices free_cols() const;

  // C such that C K is the rows that `relations` came from. Missing columns count as zero.
  [[nodiscard]] Matrix combinations(ConstView relations) const;
  // X K^-1 and K^-1 X, for a square K.
  [[nodiscard]] Matrix divide_right(ConstView x) const;
  [[nodiscard]] Matrix divide_left(ConstView x) const;

 private:
  [[nodiscard]] ConstView triangles() const { return lu_.block(0, 0, rank_, rank_); }
  [[nodiscard]] Indices column_order() const;
  [[nodiscard]] std::span<const Swap> swaps_from(Index first) const { return std::span(swaps_).subspan(first); }
  static void reduce(View rows, ConstView pivots, Index first_col);
  Index eliminate(View rows, Index first_col, std::span<Index> order);
  Index eliminate_small(View rows, Index first_col, std::span<Index> order);

  Matrix lu_;
  Index rank_ = 0;
  std::vector<Swap> swaps_;
};

// The positions of the rows that are independent of those before them.
Indices row_rank_profile(ConstView a);
// A basis of the vectors v with v a = 0.
Matrix left_kernel(ConstView a);
// Throws SingularMatrix if there is none.
Matrix inverse(ConstView a);

}  // namespace sage_krylov
