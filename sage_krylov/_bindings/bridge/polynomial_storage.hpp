// Reads and overwrites the coefficients inside one polynomial of Sage. As in element_storage.hpp, only memory is
// touched, and _conversion/polynomial_layouts.py checks that it is laid out as expected.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov::bridge {

// The order is that of the enumeration Kind in _conversion/polynomial_layouts.py.
enum class PolynomialKind : std::uint8_t {
  flint,         // an nmod_poly
  ntl_bits,      // a GF2X
  ntl_integers,  // a ZZ_pX
  ntl_extension  // a ZZ_pEX
};

struct PolynomialLayout {
  PolynomialKind kind;
  Index slot;    // the offset in the object of a pointer to the object that holds the value; -1 if it holds it itself
  Index offset;  // of the value in its holder
};

// The number of coefficients.
Index stored_length(const void* object, const PolynomialLayout& layout);
// The row is zero, starts a row of a Matrix, and has that many entries.
void read_coefficients(View row, const void* object, const PolynomialLayout& layout);
// The row starts a row of a Matrix, and does not end in zero. The object must be new, and must have at least as many
// coefficients, each as long as a coefficient can be. Throws std::logic_error if it has too little room.
void overwrite_coefficients(void* object, ConstView row, const PolynomialLayout& layout);

}  // namespace sage_krylov::bridge
