#include "frobenius/direct_evaluation.hpp"

#include "dense/product.hpp"
#include "frobenius/cutoffs.hpp"
#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Returns the images of the generators of the compression, in its coordinates.
Matrix generator_images(const Draw& draw, const Polynomial& g) {
  const Phase phase("evaluation at the generators");
  const ChainForm& compressed = draw.orbit().compression()->form();
  const Polynomial characteristic = draw.form().characteristic_polynomial();
  Polynomial reduced = g % characteristic;
  Matrix coordinates;
  if (!draw.orbit().spans_by_last_coordinate()) {
    coordinates = draw.orbit().working_echelon().divide_right(compressed.generators());
  } else {
    coordinates = generator_polynomials(compressed, characteristic);
    reduced = reduced * inverse_modulo(Polynomial(coordinates.row(0)), characteristic) % characteristic;
  }
  coordinates = product(coordinates, value_in_form(draw.form(), reduced));
  return product(coordinates, draw.orbit().working_basis());
}

}  // namespace

// Horner's rule gives the images of the generators, and their chains are the rest.
Matrix value_in_form(const ChainForm& form, const Polynomial& g) {
  const ChainOperator a(form);
  const Indices starts = offsets_of(form.lengths);
  Matrix images(a.field, form.tails.rows, a.size);
  Matrix next = Matrix::undefined(a.field, images.rows, a.size);
  for (Index t = g.degree(); t >= 0; --t) {
    report_progress(g.degree() - t, g.degree() + 1);
    a.apply(next, images);
    for (Index j = 0; j < next.rows; ++j) add(next.at(j, starts[j]), g.coefficients().at(0, t));
    std::swap(images, next);
  }
  return iterate(a, images, form.lengths);
}

// The polynomial is reduced modulo the characteristic polynomial, which then has a degree close to that of the minimal
// polynomial.
bool can_evaluate_directly(const Draw& draw) {
  const ChainForm& form = draw.form();
  return draw.orbit().compression() != nullptr && form.tails.rows <= frobenius_cutoffs.direct_evaluation_chains &&
         4 * form.lengths[0] >= 3 * form.tails.cols;
}

Matrix evaluate_directly(const Draw& draw, const Polynomial& g) {
  return draw.orbit().compression()->commuting_matrix(generator_images(draw, g));
}

}  // namespace sage_krylov
