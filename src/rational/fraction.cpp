// The denominator T is lifted. Horner's rule then gives the numerator, and its last step checks S (x I - A) = T U. The
// degrees of T add up to the dimension of the orbit modulo a prime, which is at most the true one, so T is as small as
// it can be.
#include <algorithm>

#include "krylov/fraction.hpp"
// Last, for FLINT's macros.
#include "rational/iteration.hpp"
#include "rational/krylov.hpp"
#include "rational/lifting/lifting.hpp"

namespace sage_krylov {
namespace {

// Iterate t of vector j is the candidate with the number t m + j.
std::optional<Image> denominator_modulo(ConstView a, const RationalMatrix& u) {
  const std::optional<Matrix> vectors = image_of(u, *a.field);
  if (!vectors) return std::nullopt;
  const PolyMatrix t = krylov_fraction(a, *vectors).denominator;
  Indices chosen;
  for (Index j = 0; j < u.rows(); ++j) {
    for (Index degree = 0; degree + 1 < t.lengths()[j]; ++degree) chosen.push_back(degree * u.rows() + j);
  }
  std::ranges::sort(chosen);
  return Image{shape_of_choice(chosen), expand(t, t.lengths())};
}

}  // namespace

RationalFraction krylov_fraction(const RationalMatrix& a, const RationalMatrix& u) {
  require_vectors(a, u);
  Lifting lifting(a, [&](ConstView image) { return denominator_modulo(image, u); });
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
