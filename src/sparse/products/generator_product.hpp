// Multiplication by the generator t of an extension field, which moves each coefficient up by one place.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// `a` must consist of whole rows of a Matrix.
void multiply_by_generator(View a);

}  // namespace sage_krylov
