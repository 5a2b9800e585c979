#include "canonical/centralizer.hpp"

#include "dense/product.hpp"
#include "polymat/modulus.hpp"

namespace sage_krylov {
namespace {

// The dimension for all the pairs of blocks of which block i is the earlier one.
Index share_of(const Polynomials& invariants, Index i) {
  return (2 * (std::ssize(invariants) - i) - 1) * invariants[i].degree();
}

}  // namespace

Index centralizer_dimension(const Polynomials& invariants) {
  Index dimension = 0;
  for (Index i = 0; i < std::ssize(invariants); ++i) dimension += share_of(invariants, i);
  return dimension;
}

// The matrix sends the generator of the block `from` into the block `to`, and all other generators to zero.
Matrix Centralizer::basis_element(Index number) const {
  const Polynomials& invariants = decomposition_.invariants();
  if (number < 0 || number >= centralizer_dimension(invariants)) {
    throw std::invalid_argument("the basis of the centraliser has no element " + std::to_string(number));
  }
  Index earlier = 0;
  for (; number >= share_of(invariants, earlier); ++earlier) number -= share_of(invariants, earlier);
  const Polynomial& common = invariants[earlier];
  const Index pair = number / common.degree();
  const Index later = earlier + (pair + 1) / 2;
  const Index from = pair % 2 == 0 ? earlier : later;
  const Index to = earlier + later - from;

  const Polynomial image = Polynomial::monomial(common.field(), number % common.degree()) * (invariants[to] / common);
  const Matrix images = Matrix::undefined(common.field(), invariants[from].degree(), invariants[to].degree());
  shifted_residues(images, image, invariants[to]);
  const Indices starts = offsets_of(degrees_of(invariants));
  const ConstView coordinates = inverse_basis_.col_range(starts[from], images.rows);
  const ConstView chain = decomposition_.basis().row_range(starts[to], images.cols);
  return from < to ? product(coordinates, product(images, chain)) : product(product(coordinates, images), chain);
}

}  // namespace sage_krylov
