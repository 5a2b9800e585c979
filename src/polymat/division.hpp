// Division of polynomial matrices with remainder. The quotient Q of A by B is the polynomial part of a matrix X of
// rational functions with X B = A, and the remainder is A - Q B.
//
// A square B is column reduced if its transpose is reduced for the zero shift. Each column of the remainder then has a
// lower degree than that column of B.
#pragma once

#include <optional>

#include "polymat/poly_matrix.hpp"

namespace sage_krylov {

struct Division {
  PolyMatrix quotient, remainder;
};

// B may have any shape and rank. X uses only those rows of B that are independent of the rows before them. Returns
// nothing if there is no X, and throws std::invalid_argument unless A and B have the same number of columns.
std::optional<Division> divide(const PolyMatrix& a, const PolyMatrix& b);

bool is_column_reduced(const PolyMatrix& b);
// For these two, B must be column reduced.
PolyMatrix reduced_quotient(const PolyMatrix& a, const PolyMatrix& b);
PolyMatrix reduced_remainder(const PolyMatrix& a, const PolyMatrix& b);

}  // namespace sage_krylov
