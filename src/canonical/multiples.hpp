// Turns a question about the powers of A into one about the powers of x modulo a polynomial.
#pragma once

#include <optional>

#include "frobenius/decomposition.hpp"

namespace sage_krylov {

// The polynomials that solve an equation are those with this remainder modulo this monic polynomial.
struct ResidueClass {
  Polynomial remainder;
  Polynomial modulus;
};

// Solves g(A) = B for g.
std::optional<ResidueClass> polynomial_for_matrix(const Decomposition& a, ConstView b);
// Solves v g(A) = w for g, where v and w are single rows. If `is_transposed` holds, the transpose of A takes its place.
std::optional<ResidueClass> polynomial_for_vector(const Decomposition& a, ConstView v, ConstView w, bool is_transposed);

}  // namespace sage_krylov
