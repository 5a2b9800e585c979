#include <algorithm>

#include "krylov/krylov.hpp"
// Last, for FLINT's macros.
#include "rational/frobenius.hpp"
#include "rational/iteration.hpp"
#include "rational/krylov.hpp"

namespace sage_krylov {
namespace {

// Row t of the chain of g is g times the quotient of its invariant factor by x^(t + 1), evaluated at A. The chains are
// returned in reverse order, which is the order of Horner's rule.
RationalMatrix horner_chains(const RationalMatrix& a, const RationalPolynomials& invariants,
                             const RationalMatrix& generators) {
  RationalMatrix added(a.rows(), a.rows());
  for (Index i = 0, row = 0; i < generators.rows(); ++i) {
    const RationalPolynomial& f = invariants[i];
    require_integer_memory(static_cast<double>(f.degree() * a.rows()), f.bits() + generators.row_bits(i));
    for (Index t = f.degree(); t > 0; --t) added.add_multiple(row++, f.numerator(t), f.denominator(), generators, i);
  }
  return iterate(ScaledMatrix(a), generators, degrees_of(invariants), &added);
}

}  // namespace

RationalMatrix frobenius_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                               const RationalMatrix& generators, CompanionFormat format) {
  const Indices lengths = degrees_of(invariants);
  const bool is_horner = format == CompanionFormat::bottom || format == CompanionFormat::top;
  RationalMatrix chains =
      is_horner ? horner_chains(a, invariants, generators) : iterate(ScaledMatrix(a), generators, lengths);
  const bool is_reversed = format == CompanionFormat::left || format == CompanionFormat::bottom;
  return is_reversed ? reversed_chains(chains, lengths) : std::move(chains);
}

RationalMatrix dual_basis(const RationalMatrix& a, const RationalPolynomials& invariants,
                          const RationalMatrix& generators) {
  return transposed(frobenius_basis(transposed(a), invariants, generators, CompanionFormat::bottom));
}

RationalMatrix similarity(const RationalMatrix& basis, const RationalMatrix& dual) {
  RationalMatrix result = product(dual, basis);
  result.make_primitive(0, result.rows());
  return result;
}

void require_frobenius_form(const RationalMatrix& a, const RationalPolynomials& invariants,
                            const RationalMatrix& generators) {
  require_vectors(a, generators);
  const ScaledMatrix scaled(a);
  const Indices lengths = degrees_of(invariants);
  bool valid = sum(lengths) == a.rows() && generators.rows() == std::ssize(lengths);
  for (Index i = 0; valid && i < generators.rows(); ++i) {
    const RationalPolynomial& f = invariants[i];
    valid = f.degree() > 0 && fmpq_poly_is_monic(f.get()) != 0 && (i == 0 || divides(invariants[i - 1], f)) &&
            apply(scaled, f, gather_rows(generators, Indices{i})).is_zero_row(0);
  }
  // The longest chains come first, so that the proof of the indices has the least left to do.
  const Indices order = decreasing_order(lengths);
  if (!valid || maximal_krylov_indices(a, gather_rows(generators, order)) != pick(lengths, order))
    throw std::invalid_argument("the invariant factors and the transformation do not belong to the matrix");
}

RationalIntertwiners::RationalIntertwiners(RationalPolynomials of_a, RationalPolynomials of_b)
    : of_a_(std::move(of_a)),
      of_b_(std::move(of_b)),
      numbering_(degrees_of(of_a_), degrees_of(of_b_),
                 [this](Index i, Index j) { return gcd(of_a_[i], of_b_[j]).degree(); }) {}

// The matrix sends one block of A into one block of B, as in canonical/intertwiners.cpp.
RationalMatrix RationalIntertwiners::basis_element(Index number, const RationalMatrix& dual,
                                                   const RationalMatrix& basis) const {
  const auto [from, to, power] = numbering_.place_of(number);
  const RationalPolynomial& f = of_a_[from];
  const RationalPolynomial& g = of_b_[to];
  const RationalPolynomial x = RationalPolynomial::monomial(1);
  RationalMatrix images(f.degree(), g.degree());
  RationalPolynomial image = RationalPolynomial::monomial(power) * (g / gcd(f, g));
  for (Index t = 0; t < f.degree(); ++t, image = image * x % g) image.copy_to(images, t);

  const Index first = offsets_of(degrees_of(of_a_))[from];
  RationalMatrix coordinates(dual.rows(), f.degree());
  for (Index i = 0; i < dual.rows(); ++i) {
    _fmpz_vec_set(coordinates.numerators.row(i), dual.numerators.row(i) + first, f.degree());
    coordinates.denominators[i] = dual.denominators[i];
  }
  const RationalMatrix chain = gather_rows(basis, index_range(offsets_of(degrees_of(of_b_))[to], g.degree()));
  return similarity(product(images, chain), coordinates);
}

}  // namespace sage_krylov
