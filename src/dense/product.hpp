// The matrix product, to which elimination, solving and polynomial matrices reduce.
#pragma once

#include "dense/matrix.hpp"

namespace sage_krylov {

// c = a b, c += a b or c -= a b. Any dimension may be 0.
void multiply(View c, ConstView a, ConstView b, Update update = Update::assign);
Matrix product(ConstView a, ConstView b);

void add(View c, ConstView a);
void subtract(View c, ConstView a);
Matrix negated(ConstView a);
// Entry t of the row becomes the scalar to the power t.
void fill_powers(View row, ConstView scalar);

}  // namespace sage_krylov
