// The heart of block Wiedemann, after Coppersmith, "Solving homogeneous linear equations over GF(2) via block Wiedemann
// algorithm".
//
// Take a black box B and a block W of b vectors. A relation is a row of b polynomials that stands for the zero vector;
// see iteration.hpp. The relations have a basis of b rows, and the degree of its determinant is the dimension of the
// Krylov space of W. A random projection U with m rows turns the iterates into the small matrices U B^t W, which are
// called the terms. Every relation is a linear recurrence of the terms, and about n / b + n / m terms reveal them all.
#pragma once

#include "sparse/wiedemann/attempt.hpp"
#include "sparse/wiedemann/iteration.hpp"

namespace sage_krylov {

struct Generator {
  // A reduced b x b matrix, whose rows are recurrences of the terms. They most likely are a basis of the
  // relations, and they certainly are if each of them is a relation, or if `dimension` is that of the Krylov space.
  PolyMatrix recurrences;
  // The degree of the determinant. The dimension of the Krylov space is certainly at least this.
  Index dimension = 0;
};

// The Krylov space must have at most the dimension `bound`. If more than `most_terms` are needed, the result
// has no rows. The projection reads one in `spacing` coordinates.
Generator find_generator(const BlackBox& b, ConstView w, Index bound, const Attempt& attempt, Index spacing = 1,
                         Index most_terms = INT64_MAX);

// Estimates the cycles to find the generator from its terms, and the bytes that this takes.
double generator_cycles(const Field& field, Index dimension, Index width);
double generator_bytes(const Field& field, Index dimension, Index width);

}  // namespace sage_krylov
