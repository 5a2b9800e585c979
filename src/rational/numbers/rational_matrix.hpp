// Matrices of rational numbers. As in the rest of the library, vectors are rows.
#pragma once

#include "dense/matrix.hpp"
// Last, for FLINT's macros.
#include "rational/numbers/short_factor.hpp"

namespace sage_krylov {

// Row i is row i of the numerators, divided by the positive denominators[i]. Every function returns its rows in lowest
// terms, so equal matrices are stored alike.
struct RationalMatrix {
  explicit RationalMatrix(Index rows = 0, Index cols = 0) : RationalMatrix(IntegerMatrix(rows, cols)) {}
  explicit RationalMatrix(IntegerMatrix entries);
  static RationalMatrix identity(Index n);

  [[nodiscard]] Index rows() const { return numerators.rows(); }
  [[nodiscard]] Index cols() const { return numerators.cols(); }
  [[nodiscard]] bool is_integral() const;
  [[nodiscard]] bool is_zero_row(Index i) const { return _fmpz_vec_is_zero(numerators.row(i), cols()) != 0; }
  // The least common multiple of the denominators.
  [[nodiscard]] Integer common_denominator() const;
  // Returns a bound on the binary logarithm of the sum of the absolute values of the numerators in row i.
  [[nodiscard]] double row_bits(Index i) const;

  void to_lowest_terms(Index i);
  // Sets row i from fractions, which need not be in lowest terms. Their denominators must be positive.
  void set_row(Index i, const Integers& tops, const Integers& bottoms);
  void copy_row(Index i, const RationalMatrix& source, Index j);
  // Adds top / bottom times row j of `source` to row i.
  void add_multiple(Index i, const fmpz* top, const Integer& bottom, const RationalMatrix& source, Index j);
  // Multiplies the `count` rows from `first` on by the positive number that makes them coprime integers.
  void make_primitive(Index first, Index count);

  IntegerMatrix numerators;
  Integers denominators;
};

// A matrix over one denominator, which is the form that the right factor of a product needs.
struct ScaledMatrix {
  explicit ScaledMatrix(const RationalMatrix& a);

  Integer denominator;
  IntegerMatrix numerators;
  std::optional<ShortFactor> prepared;
};

// Let d be the common denominator of a square matrix A, and let S be the largest sum of the absolute values in a row of
// d A, or 1 if that is more. Then S^k bounds the entries of its power k.
struct Norm {
  explicit Norm(const RationalMatrix& a);

  Integer denominator;
  std::vector<double> row_bits;  // bounds on the binary logarithms of those sums,
  double bits = 0;               // and on that of S
};

bool operator==(const RationalMatrix& a, const RationalMatrix& b);
RationalMatrix transposed(const RationalMatrix& a);
RationalMatrix gather_rows(const RationalMatrix& a, IndexSpan positions);
RationalMatrix stacked(const RationalMatrix& top, const RationalMatrix& bottom);
// Returns a + sign b, where the sign is 1 or -1.
RationalMatrix signed_sum(RationalMatrix a, Index sign, const RationalMatrix& b);
RationalMatrix product(const RationalMatrix& a, const ScaledMatrix& b);
inline RationalMatrix product(const RationalMatrix& a, const RationalMatrix& b) { return product(a, ScaledMatrix(b)); }

// Both throw std::invalid_argument unless `a` is square. The second also checks the length of the vectors.
void require_square(const RationalMatrix& a);
void require_vectors(const RationalMatrix& a, const RationalMatrix& u);

}  // namespace sage_krylov
