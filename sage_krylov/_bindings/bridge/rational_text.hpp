// Matrices of rationals as the text in which Sage pickles them: the entries in base 32, row after row and with spaces
// between them, where a fraction has a slash. That takes linear time, and shares no number between two copies of FLINT.
#pragma once

#include <string>

#include "rational/numbers/rational_matrix.hpp"

namespace sage_krylov::bridge {

// The text is that of a matrix of this shape. Throws std::invalid_argument if it is not.
RationalMatrix from_text(const char* text, Index length, Index rows, Index cols, bool transposed);
std::string to_text(const RationalMatrix& a, bool transposed);

}  // namespace sage_krylov::bridge
