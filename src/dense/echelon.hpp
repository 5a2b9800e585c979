// Gaussian elimination of rows that arrive in batches.
//
// A row is kept if it is independent of the rows kept before it. Let K be the matrix of the kept rows. The class holds
// the factorisation K Q = L U, where Q permutes the columns, L is lower triangular and U is upper triangular. All but
// O(n^2) of the work is done by matrix products.
#pragma once

#include <optional>

#include "dense/entries.hpp"

namespace sage_krylov {

class Echelon {
 public:
  // What became of a batch of rows. The two lists hold positions in the batch, in increasing order.
  struct Outcome {
    Indices kept;
    Indices dependent;
    // `combinations` turns row i of this into the coefficients that express row dependent[i] in the kept rows. The view
    // is valid until the next insertion.
    ConstView relations;
  };

  // Room for `capacity` rows is allocated at once, and more is allocated when it is needed.
  Echelon(const Field& field, Index cols, Index capacity = 0) : lu_(Matrix::undefined(field, capacity, cols)) {}
  // Throws SingularMatrix unless `a` is invertible.
  static Echelon of_invertible(ConstView a);

  Outcome insert(ConstView rows);
  // Forgets the rows that were kept after the first `rank`.
  void truncate(Index rank);

  [[nodiscard]] const Field& field() const { return *lu_.field; }
  [[nodiscard]] Index rank() const { return rank_; }
  // The columns that hold no pivot. Their unit vectors complete the rows of K to a basis of the whole space.
  [[nodiscard]] Indices free_cols() const;

  // Returns the matrix C for which C K is the dependent rows that `relations` came from. If `relations` has fewer
  // columns than the rank, the missing ones count as zero.
  [[nodiscard]] Matrix combinations(ConstView relations) const;
  // These return X K^-1 and K^-1 X. K must be square.
  [[nodiscard]] Matrix divide_right(ConstView x) const;
  [[nodiscard]] Matrix divide_left(ConstView x) const;
  void divide_left_in_place(View x) const;
  // K must be square here too. The result has the size 1 x 1.
  [[nodiscard]] Matrix determinant() const;

 private:
  [[nodiscard]] ConstView triangles() const { return lu_.block(0, 0, rank_, rank_); }
  [[nodiscard]] Indices column_order() const;
  [[nodiscard]] std::span<const Swap> swaps_from(Index first) const { return std::span(swaps_).subspan(first); }
  Index eliminate(View rows, Index first_col, std::span<Index> order);
  Index eliminate_small(View rows, Index first_col, std::span<Index> order);

  Matrix lu_;
  Index rank_ = 0;
  std::vector<Swap> swaps_;
  std::vector<Matrix> inverses_;  // of the blocks on the diagonal of U
};

// The positions of the rows that are independent of those before them.
Indices row_rank_profile(ConstView a);
bool has_independent_rows(ConstView a);
struct ReducedEchelonForm {
  Matrix rows;  // as many as the matrix has, so the last ones may be zero
  Indices pivots;
};
ReducedEchelonForm reduced_echelon_form(ConstView a);
// The result has the size 1 x 1.
Matrix determinant(ConstView a);
// A basis of the vectors v with v a = 0.
Matrix left_kernel(ConstView a);
// A matrix X with X a = b, if there is one. Its columns outside the row rank profile of `a` are zero.
std::optional<Matrix> solve_left(ConstView a, ConstView b);
// Throws SingularMatrix if there is none.
Matrix inverse(ConstView a);

}  // namespace sage_krylov
