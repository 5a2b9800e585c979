#include "canonical/residues.hpp"

#include "dense/echelon.hpp"
#include "dense/extension.hpp"

namespace sage_krylov {

Polynomial weighted(const Polynomial& g, Index step) {
  const Field& field = g.field();
  const Matrix result(g.coefficients());
  const Matrix one = Matrix::identity(field, 1);
  const Matrix weight(field, 1, 1);
  for (Index t = 0; t < result.cols; t += step, field.add(weight, one))
    field.scale(result.col_range(t, std::min(step, result.cols - t)), weight);
  return Polynomial(result);
}

Matrix in_powers_of(const Modulus& modulus, const Polynomial& y, Index degree, const Polynomial& c) {
  const Field& field = y.field();
  const Index d = modulus.polynomial().degree();
  const Matrix rows(field.prime_field(), degree + 2, field.degree() * d);
  const auto store = [&](Index i, const Polynomial& g) {
    const Matrix planes = transposed(coefficients_of(g.coefficients()));
    for (Index u = 0; u < planes.rows; ++u) copy(rows.block(i, u * d, 1, planes.cols), planes.row(u));
  };
  Polynomial power = Polynomial::one(field);
  for (Index i = 0; i <= degree; ++i, power = modulus.multiply(power, y)) store(i, power);
  store(degree + 1, c);
  Echelon echelon(*rows.field, rows.cols);
  const Echelon::Outcome outcome = echelon.insert(rows);
  if (outcome.kept != index_range(0, degree)) throw std::invalid_argument("the subfield has another degree");
  return echelon.combinations(outcome.relations);
}

}  // namespace sage_krylov
