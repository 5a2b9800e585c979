// Prints the degrees of the invariant factors of a FLINT matrix, and an entry of a huge power.
#include <frobenius/power.hpp>
#include <iostream>
// Last, for FLINT's macros.
#include <dense/flint.hpp>

int main() {
  nmod_mat_t a;
  nmod_mat_init(a, 3, 3, 7);
  for (int i = 0; i < 3; ++i) nmod_mat_entry(a, i, i) = 2;
  nmod_mat_entry(a, 2, 1) = 1;

  const auto field = sage_krylov::Field::make(7);
  const sage_krylov::Matrix matrix = sage_krylov::from_flint(*field, a);
  for (const auto& f : sage_krylov::invariant_factors(matrix)) std::cout << f.degree() << " ";

  const sage_krylov::Exponent two_to_the_64{{0, 1}};
  sage_krylov::to_flint(a, sage_krylov::power(matrix, two_to_the_64));
  std::cout << nmod_mat_entry(a, 0, 0) << "\n";
  nmod_mat_clear(a);
}
