#include <cstring>
#include <string>

#include "dense/product.hpp"
#include "modular/invariants.hpp"
#include "runtime/job.hpp"
// Last, for FLINT's macros.
#include "modular/inverse.hpp"

namespace sage_krylov::modular {
namespace {

// Each step of Newton's method doubles the exponent up to which the inverse is right.
Matrix inverse_modulo_power(ConstView a, const Integer& base, Index exponent, const Echelon& factored) {
  if (exponent == 1) return change_ring(factored.divide_left(Matrix::identity(factored.field(), a.rows)), *a.field);
  const Index half = ceil_div(exponent, 2);
  const std::shared_ptr<const Field> ring = make_ring(power(base, half).words());
  Matrix x = change_ring(inverse_modulo_power(change_ring(a, *ring), base, half, factored), *a.field);
  const Matrix error = Matrix::identity(*a.field, a.rows);
  multiply(error, a, x, Update::subtract);
  add(x, product(x, error));
  return x;
}

std::string decimal(const Integer& x) {
  std::string digits(fmpz_sizeinbase(x, 10) + 2, '\0');
  digits.resize(std::strlen(fmpz_get_str(digits.data(), 10, x)));
  return digits;
}

}  // namespace

Matrix lifted_inverse(const Part& part, ConstView a, const Echelon& factored) {
  const Phase phase("inverse");
  return inverse_modulo_power(a, part.base, part.exponent, factored);
}

Matrix inverse(ConstView a) {
  require_square(a);
  try {
    return by_parts(a, [](const Part& part, ConstView image) {
      return lifted_inverse(part, image, Echelon::of_invertible(change_ring(image, *part.base_ring)));
    });
  } catch (const SingularMatrix&) {
    const Integer common = gcd(integer_of(modular::determinant(a)), modulus_of(*a.field));
    throw SingularMatrix("the matrix has no inverse: its determinant and the modulus have the common factor " +
                         decimal(common));
  }
}

}  // namespace sage_krylov::modular
