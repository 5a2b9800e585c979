#include <algorithm>

#include "dense/echelon.hpp"
#include "rational/cutoffs.hpp"
// Last, for FLINT's macros.
#include "rational/lifting/lifting.hpp"
#include "rational/primary.hpp"

namespace sage_krylov {
namespace {

// A block of the form has `copies` companion matrices of a polynomial, with identity matrices just below them.
struct FormBlock {
  RationalPolynomial f;
  Index copies;
};

std::vector<FormBlock> blocks_of(const std::vector<RationalPart>& parts, PrimaryBlock kind) {
  std::vector<FormBlock> blocks;
  for (const auto& [factor, exponents] : parts) {
    for (const Index e : exponents) {
      blocks.push_back(kind == PrimaryBlock::jordan ? FormBlock{factor, e}
                                                    : FormBlock{product_of(RationalPolynomials(e, factor)), 1});
    }
  }
  return blocks;
}

// Whether W A is the form times W. Each block is first divided by the common factor of its entries.
bool shrinks_to_form(RationalMatrix& w, const RationalMatrix& a, const std::vector<FormBlock>& blocks) {
  Index start = 0;
  for (const auto& [f, copies] : blocks)
    w.make_primitive(std::exchange(start, start + f.degree() * copies), f.degree() * copies);
  RationalMatrix rest = product(w, a);
  const Integer one(1);
  const Integer minus_one(-1);
  Index row = 0;
  for (const auto& [f, copies] : blocks) {
    const Index d = f.degree();
    for (Index t = 0; t < d * copies; ++t, ++row) {
      if (t >= d) rest.add_multiple(row, minus_one, one, w, row - d);
      if (t % d + 1 < d) rest.add_multiple(row, minus_one, one, w, row + 1);
      for (Index s = 0; t % d + 1 == d && s < d; ++s)
        rest.add_multiple(row, f.numerator(s), f.denominator(), w, row + 1 - d + s);
      if (!rest.is_zero_row(row)) return false;
    }
  }
  return true;
}

Question question_of(const RationalPolynomials& invariants, const std::vector<RationalPart>& parts,
                     PrimaryBlock block) {
  Question question{Topic::primary_basis, {}, {static_cast<Index>(block), std::ssize(invariants)}};
  for (const RationalPolynomial& f : invariants) question.matrices.push_back(f.coefficients());
  for (const auto& [factor, exponents] : parts) {
    question.matrices.push_back(factor.coefficients());
    question.numbers.insert(question.numbers.end(), exponents.begin(), exponents.end());
    question.numbers.push_back(0);
  }
  return question;
}

}  // namespace

RationalMatrix primary_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                             const RationalMatrix& basis, const std::vector<RationalPart>& parts, PrimaryBlock block) {
  const std::vector<FormBlock> blocks = blocks_of(parts, block);
  RationalMatrix result = basis;
  if (parts.size() <= 1 && shrinks_to_form(result, a, blocks)) return result;
  Primes witnesses = Primes::witnesses();
  Lifting lifting(basis, question_of(invariants, parts, block));
  lifting.reach(1.5 * basis.numerators.most_bits() + rational_cutoffs.first_bits);
  lifting.fractions_that([&](const RationalMatrix& lifted) {
    result = lifted;
    return shrinks_to_form(result, a, blocks) && ask_one_prime(witnesses, result, has_independent_rows);
  });
  return result;
}

// Let r be the product of the irreducible factors of f. Then N is the nilpotent part if and only if r divides N, and
// x - N is constant near each root of f to the order of that root, which means that f / r divides N' - 1.
RationalPolynomial nilpotent_part(const RationalPolynomial& minimal_polynomial) {
  const RationalPolynomial& f = minimal_polynomial;
  const RationalPolynomial repeated = gcd(f, derivative(f));
  if (repeated.degree() <= 0) return {};
  const RationalPolynomial r = f / repeated;
  const RationalMatrix coefficients = f.coefficients();
  Lifting lifting(coefficients, {Topic::nilpotent_part, {r.coefficients()}});
  return RationalPolynomial(lifting.fractions_that([&](const RationalMatrix& row) {
    const RationalPolynomial n(row);
    return divides(r, n) && divides(repeated, derivative(n) - RationalPolynomial::monomial(0));
  }));
}

}  // namespace sage_krylov
