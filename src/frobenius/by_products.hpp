// Powers and polynomials of a square matrix by products alone. They divide by nothing, and ignore the sign of k.
#pragma once

#include "polymat/polynomial.hpp"

namespace sage_krylov {

// Returns A^|k|, where k is not 0.
Matrix square_and_multiply(ConstView a, const Exponent& k);
// Returns V A^|k|, where k is not 0. The matrix is squared only until the rest of the exponent is so small that single
// steps of the vectors are cheaper.
Matrix square_and_step(Matrix square, const Exponent& k, ConstView vectors);
Matrix paterson_stockmeyer(ConstView a, const Polynomial& f);

// The time of each of those functions, counted in products. The first includes an inverse if k is negative.
Index products_for_power(const Exponent& k);
Index squarings_before_steps(ConstView a, const Exponent& k, ConstView vectors);
Index products_for_polynomial(Index degree);

// Whether that many products take longer than the way through the Frobenius form, which also needs that many squarings
// of a polynomial. `is_known` says that the form has already been computed.
bool frobenius_wins(ConstView a, Index products, Index squarings, bool is_known);

}  // namespace sage_krylov
