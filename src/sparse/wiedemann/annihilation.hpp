// Proves that f(A) is zero for a square matrix A, by applying it to every unit vector. That takes little memory, and
// little time if f has a low degree, as the minimal polynomial of a highly symmetric graph has.
#pragma once

#include "sparse/wiedemann/summands.hpp"

namespace sage_krylov {

// Returns nothing unless f(A) is zero. The result is then the trace of f(x) / (x - A), which is a polynomial.
std::optional<Polynomial> annihilation_trace(const Polynomial& f, const SparseMatrix& a);
double annihilation_cycles(const Polynomial& f, const SparseMatrix& a);

// Returns the characteristic polynomial, from the minimal polynomial f and that trace. The characteristic of the field
// must exceed the size of A.
Polynomial characteristic_from_trace(const Polynomial& f, const Polynomial& trace);

}  // namespace sage_krylov
