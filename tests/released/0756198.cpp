// A program that was written against the headers that commit 0756198 has added. It must never need a change.
#include <canonical/centralizer.hpp>
#include <canonical/primary.hpp>
#include <dense/extension.hpp>
#include <dense/product.hpp>
#include <iostream>
// Last, for FLINT's macros.
#include <polymat/fq_nmod.hpp>

int main() {
  using namespace sage_krylov;
  // GF(4), and a matrix with two Jordan blocks for the eigenvalue 1, of the sizes 2 and 1.
  const auto prime_field = Field::make(2);
  const Matrix modulus(*prime_field, 1, 3);
  for (Index u = 0; u < 3; ++u) set_entry(modulus, 0, u, 1);
  const auto field = make_extension_field(prime_field, modulus);
  const Matrix a = Matrix::identity(*field, 3);
  set_entry(a, 0, 1, 1);

  const Decomposition decomposition(a);
  const Centralizer centralizer(decomposition);
  const PrimaryParts parts = primary_parts(decomposition.invariants());
  bool works = field->degree() == 2 && centralizer_dimension(decomposition.invariants()) == 5 && parts.size() == 1 &&
               parts[0].exponents == Indices{2, 1} && reduced_echelon_form(a).pivots == Indices{0, 1, 2} &&
               get_entry(determinant(a), 0, 0) == 1 &&
               !is_zero(determinant(primary_basis(decomposition, parts, PrimaryBlock::jordan)));
  for (Index number = 0; number < 5; ++number) {
    const Matrix x = centralizer.basis_element(number);
    works = works && !is_zero(x) && equal(product(a, x), product(x, a));
  }
  std::cout << "the program of commit 0756198 " << (works ? "works" : "FAILS") << "\n";
  return works ? 0 : 1;
}
