// The denominator T is lifted. Horner's rule then gives the numerator, and its last step checks S (x I - A) = T U. The
// degrees of T add up to the dimension of the orbit modulo a prime, which is at most the true one, so T is as small as
// it can be.
#include <algorithm>

#include "rational/iteration.hpp"
#include "rational/krylov.hpp"
#include "rational/lifting/lifting.hpp"

namespace sage_krylov {

RationalFraction krylov_fraction(const RationalMatrix& a, const RationalMatrix& u) {
  require_vectors(a, u);
  Lifting lifting(a, {Topic::fraction, {u}});
  RationalFraction result;
  result.denominator = lifting.fractions_that([&](const RationalMatrix& t) {
    Indices lengths(u.rows(), 1);
    for (const Index number : shape_of_choice(lifting.shape())) ++lengths[number % u.rows()];
    Indices starts = offsets_of(lengths);
    starts.pop_back();
    const RationalMatrix added = reversed_chains(product(t, u), lengths);
    const RationalMatrix rows =
        reversed_chains(iterate(ScaledMatrix(a), gather_rows(added, starts), lengths, &added), lengths);
    result.numerator = gather_rows(rows, other_positions(starts, rows.rows()));
    result.degrees = lengths;
    for (Index& degree : result.degrees) --degree;
    return std::ranges::all_of(starts, [&](Index i) { return rows.is_zero_row(i); });
  });
  return result;
}

}  // namespace sage_krylov
